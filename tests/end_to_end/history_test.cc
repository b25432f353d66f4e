#include <csignal>
#include <set>
#include <sstream>

#include "tests/end_to_end/deployment.h"

namespace revisit {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

class HistoryCommandsTest : public EndToEndTest {
 protected:
  void UploadDay(const std::string& session, int day) {
    const std::string date = "2025-03-0" + std::to_string(day);
    Json({"upload", "s", Room(session), "--session", "=day " + std::to_string(day), "--time",
          date + "T08:00:00Z"});
  }

  nlohmann::json Changes(Words flags = {}) {
    flags.insert(flags.begin(), {"changes", "s"});
    return Json(flags)["changes"];
  }
};

TEST_F(HistoryCommandsTest, FiltersReviewsAndExports) {
  StartServer();
  UploadDay("before", 1);
  UploadDay("after", 2);
  const nlohmann::json all = Changes();
  ASSERT_EQ(all.size(), Json({"detect", "s", "=day 1", "=day 2"})["changes"].size());
  ASSERT_GT(all.size(), 2);

  EXPECT_EQ(Changes({"--since", "2025-03-02", "--box", "-99,-99,-99,99,99,99"}), all);
  for (const Words& none : {Words{"--since", "2025-03-03"},
                            {"--until", "2025-03-02"},
                            {"--min-size", "50"},
                            {"--box", "98,98,98,99,99,99"},
                            {"--state", "confirmed"}}) {
    EXPECT_TRUE(Changes(none).empty()) << none[0];
  }
  EXPECT_EQ(Changes({"--kind", "added"}).size(), std::ranges::count_if(all, [](const auto& change) {
              return change["kind"] == "added";
            }));

  Json({"change", "dismiss", "s", "1"});
  Json({"change", "acknowledge", "s", "2", "--note", "=1+1, \"ours\""});
  EXPECT_EQ(Changes().size(), all.size() - 1);
  EXPECT_EQ(Json({"sites"})["sites"][0]["open_changes"], all.size() - 2);
  const std::string csv = Run({"changes", "s", "--csv", "--state", "acknowledged"}).out;
  EXPECT_THAT(csv, HasSubstr(",'=day 1,'=day 2,"));
  EXPECT_THAT(csv, testing::EndsWith(",acknowledged,\"'=1+1, \"\"ours\"\"\",\r\n"));

  Json({"zone", "set", "s", "dock", "--box", "-inf,-inf,-inf,inf,inf,inf", "--ignore"});
  EXPECT_TRUE(Changes().empty());
  EXPECT_EQ(Changes({"--all"}).size(), all.size());
  EXPECT_THAT(Run({"changes", "s", "--zone", "duck"}).err, HasSubstr("no zone 'duck'"));
}

TEST_F(HistoryCommandsTest, WatchingLosesNothingWhileTheServerIsAway) {
  StartServer();
  UploadDay("before", 1);
  ASSERT_TRUE(Changes().empty());  // It waits until the history is no longer behind.
  const auto watch = Start({"changes", "s", "--watch", "--json"});
  ASSERT_TRUE(Eventually([&] { return watch->Out() == "{\"changes\":[]}\n"; }));

  watch->Signal(SIGSTOP);
  StopServer(SIGKILL);
  StartServer();
  UploadDay("after", 2);
  const nlohmann::json all = Changes();
  watch->Signal(SIGCONT);

  nlohmann::json heard;
  EXPECT_TRUE(Eventually([&] {
    heard = nlohmann::json::array();
    std::istringstream lines(watch->Out());
    for (std::string line; std::getline(lines, line) && !lines.eof();) {
      const nlohmann::json update = nlohmann::json::parse(line);
      heard.insert(heard.end(), update["changes"].begin(), update["changes"].end());
    }
    return heard.size() >= all.size();
  }));
  EXPECT_EQ(heard, all);
}

TEST_F(HistoryCommandsTest, WritesMapsAndTrajectoriesThatCanBeReadBack) {
  StartServer();
  UploadDay("before", 1);
  UploadDay("after", 2);
  for (const char* name : {"map.ply", "map.pcd"}) {
    const nlohmann::json map = Json({"map", "s", "--last-seen", "--out", folder.path() / name});
    const nlohmann::json read = Json({"inspect", folder.path() / name});
    EXPECT_EQ(read["points"], map["points"]);
    EXPECT_EQ(read["colour"], true);
  }
  EXPECT_EQ(Json({"map", "s", "--at", "2025-03-02", "--out", folder.path() / "map.ply"})["sessions"]
                .size(),
            1);

  Json({"map", "s", "--out", folder.path() / "a: b.yaml"});
  EXPECT_THAT(folder.Read("a: b.yaml"), StartsWith("image: \"a: b.pgm\"\n"));
  std::istringstream image(folder.Read("a: b.pgm"));
  std::string word;
  size_t width = 0;
  size_t height = 0;
  (image >> word >> width >> height >> word).ignore();
  const std::string pixels(std::istreambuf_iterator<char>(image), {});
  EXPECT_EQ(pixels.size(), width * height);
  EXPECT_THAT(std::set(pixels.begin(), pixels.end()),
              testing::UnorderedElementsAre('\0', '\xcd', '\xfe'));

  std::istringstream refined(Run({"sessions", "s", "--trajectory", "=day 1"}).out);
  std::istringstream given(folder.Read("room/before/groundtruth.txt"));
  std::vector<double> numbers(std::istream_iterator<double>(refined), {});
  ASSERT_EQ(numbers.size(), 8 * room_scans);
  for (const int column : {0, 1, 2, 3}) {
    double expected = 0;
    given >> expected;
    EXPECT_NEAR(numbers[column], expected, 0.02);
  }
}

}  // namespace
}  // namespace revisit
