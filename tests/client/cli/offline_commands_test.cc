#include <nlohmann/json.hpp>

#include "client/cli/command.h"
#include "tests/support/matchers.h"
#include "tests/support/scratch_folder.h"

namespace revisit::cli {
namespace {

class OfflineCommandsTest : public testing::Test {
 protected:
  // Keeps what was printed, and returns the exit status.
  int Revisit(const std::vector<std::string>& words) {
    std::vector<const char*> argv = {"revisit"};
    for (const std::string& word : words) argv.push_back(word.c_str());
    argv.push_back("--json");
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    const int status = RunCommandLine(AllCommands(), static_cast<int>(argv.size()), argv.data());
    errors_ = testing::internal::GetCapturedStderr();
    printed_ = nlohmann::json::parse(testing::internal::GetCapturedStdout(), nullptr, false);
    return status;
  }

  std::string At(const char* name) const { return folder_.path() / name; }

  ScratchFolder folder_;
  nlohmann::json printed_;
  std::string errors_;
};

TEST_F(OfflineCommandsTest, ASimulationCanBeInspectedAndItsTruthScoresPerfectly) {
  ASSERT_EQ(
      Revisit({"simulate", "room", "--out", At("a"), "--scans", "8", "--changes", "3", "--sensor",
               "camera:width_px=160,height_px=120", "--sensor", "lidar:beams=64,fov_deg=90"}),
      0)
      << errors_;
  EXPECT_EQ(printed_["changes"].size(), 3);

  ASSERT_EQ(Revisit({"inspect", At("a/after")}), 0) << errors_;
  EXPECT_EQ(printed_["scans"], 8);
  EXPECT_EQ(printed_["sensors"][0]["kind"], "lidar");
  EXPECT_NEAR(printed_["max"][0].get<double>(), 3, 0.15);

  ASSERT_EQ(Revisit({"score", At("a"), At("a/truth")}), 0) << errors_;
  EXPECT_EQ(printed_["found"], 4);
  EXPECT_EQ(printed_["moves_paired"], 1);
  EXPECT_EQ(printed_["object_f1"], 1);
}

TEST_F(OfflineCommandsTest, SimulateReplacesItsOwnOutputAndNobodyElses) {
  folder_.Write("mine/after/notes.txt", "keep");
  for (const char* scans : {"3", "2"}) {
    ASSERT_EQ(
        Revisit({"simulate", "street", "--out", At("a"), "--scans", scans, "--sensor", "rosette"}),
        0);
  }

  EXPECT_EQ(Revisit({"inspect", At("a/before")}), 0);
  EXPECT_EQ(printed_["scans"], 2);
  EXPECT_EQ(Revisit({"simulate", "room", "--out", At("mine")}), 2);
  EXPECT_EQ(folder_.Read("mine/after/notes.txt"), "keep");
}

TEST_F(OfflineCommandsTest, ABadSensorIsRefusedWithTheRemedy) {
  for (const auto& [spec, remedy] :
       {std::pair("sonar", "camera, lidar or rosette"),
        std::pair("lidar:rings=4", "beams, columns"), std::pair("lidar:beams=0", "from 1 to 128"),
        std::pair("lidar:beams", "from 1 to 128")}) {
    EXPECT_EQ(Revisit({"simulate", "room", "--out", At("a"), "--sensor", spec}), 2);
    EXPECT_THAT(errors_, testing::HasSubstr(remedy));
  }
}

TEST_F(OfflineCommandsTest, ALoneFileIsInspectedInItsOwnCoordinates) {
  ASSERT_EQ(Revisit({"inspect", folder_.Write("a.xyz", "0 0 0\n500000.125 2 3\nnan 1 1\n")}), 0);

  EXPECT_EQ(printed_["points"], 2);
  EXPECT_EQ(printed_["records"], 3);
  EXPECT_EQ(printed_["max"].dump(), "[500000.125,2.0,3.0]");
  EXPECT_EQ(printed_["colour"], false);
  EXPECT_EQ(Revisit({"inspect", At("absent")}), 2);
}

TEST_F(OfflineCommandsTest, AViewpointIsGivenBackAsItWasWritten) {
  const std::string file = folder_.Write("a.pcd",
                                         "FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nWIDTH 1\nHEIGHT 1\n"
                                         "VIEWPOINT 1 2 3 0 0 1 0\nPOINTS 1\nDATA ascii\n0 0 5\n");

  ASSERT_EQ(Revisit({"inspect", file}), 0) << errors_;

  EXPECT_EQ(printed_["viewpoint"], nlohmann::json({1, 2, 3, 0, 0, 1, 0}));
}

}  // namespace
}  // namespace revisit::cli
