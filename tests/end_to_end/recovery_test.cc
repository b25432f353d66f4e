#include <csignal>

#include "tests/end_to_end/deployment.h"
#include "tests/end_to_end/stalling_link.h"

namespace revisit {
namespace {

using testing::HasSubstr;

TEST_F(EndToEndTest, GivesTheUndisturbedResultAfterKillsDuringAnUploadAndAJob) {
  room_scans = 60;  // More bytes than the link below lets through, which is one batch and a bit.
  const nlohmann::json undisturbed = Json({"diff", Room("before"), Room("after")});
  ASSERT_FALSE(undisturbed["changes"].empty());

  StartServer();
  int64_t acknowledged = 0;
  {
    const StallingLink link(folder.path() / "link", socket(), 5 << 20);
    const auto upload = Start({"upload", "s", Room("before"), "--retry-for", "0", "--server",
                               "unix:" + (folder.path() / "link").string()});
    const sdk::Client client = Client();
    ASSERT_TRUE(Eventually([&] {
      const Result<v1::Session> session = client.GetSession("s", "before");
      acknowledged = session.ok() ? session->scan_count() : 0;
      return acknowledged > 0;
    }));
    StopServer(SIGKILL);
    EXPECT_EQ(upload->Wait().status, 1);
  }

  StartServer({"--threads", "1"});
  const nlohmann::json broken = Json({"sessions", "s"})["sessions"].at(0);
  EXPECT_EQ(broken["state"], "open");
  EXPECT_GE(broken["scans"], acknowledged);
  const int scans = Json({"upload", "s", Room("before")})["scans"];
  EXPECT_GT(scans, broken["scans"]);
  EXPECT_EQ(Metric("revisit_ingested_scans_total"), scans - broken["scans"].get<int>());
  Json({"upload", "s", Room("after")});

  const std::string job = FreezeInAJob();
  const auto waiting = Start({"job", "result", "s", job, "--json"});
  StopServer(SIGKILL);
  StartServer();
  EXPECT_EQ(nlohmann::json::parse(waiting->Wait().out), undisturbed);
  EXPECT_EQ(Json({"job", "watch", "s", job})["attempts"], 2);
}

TEST_F(EndToEndTest, StopsCleanlyOnSigtermAndKeepsTheJobQueued) {
  StartServer({"--log-format", "json", "--threads", "1"});
  UploadRoom();
  EXPECT_EQ(Run({"sessions", "\"odd\\\n"}).status, 2);
  const std::string job = FreezeInAJob();

  const Exit exit = StopServer(SIGTERM);
  EXPECT_EQ(exit.status, 0);
  std::istringstream log(exit.err);
  Words messages;
  for (std::string line; std::getline(log, line);)
    messages.push_back(nlohmann::json::parse(line)["message"]);
  EXPECT_THAT(messages, testing::IsSupersetOf({"call failed", "job interrupted", "stopped"}));

  StartServer({"--workers", "0"});
  EXPECT_EQ(Json({"jobs"})["jobs"].back()["state"], "queued");
  EXPECT_EQ(Metric("revisit_jobs_queued"), 1);
  EXPECT_EQ(Json({"job", "cancel", "s", job})["state"], "cancelled");
  EXPECT_EQ(Metric("revisit_jobs_queued"), 0);
}

TEST_F(EndToEndTest, CancelsARunningJobForGood) {
  StartServer({"--threads", "1"});
  UploadRoom();
  const std::string job = FreezeInAJob();
  server->Signal(SIGCONT);
  EXPECT_EQ(Client().CancelJob("s", job)->state(), v1::JOB_STATE_CANCELLED);

  EXPECT_TRUE(Eventually([&] { return Metric("revisit_jobs_running") == 0; }));
  EXPECT_EQ(Metric("revisit_job_runs_total{outcome=\"cancelled\"}"), 1);
  StopServer(SIGKILL);
  StartServer();
  const Exit result = Run({"job", "result", "s", job});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("cancelled"));
}

TEST_F(EndToEndTest, DiffLeavesNothingBehindHoweverItEnds) {
  const Words diff = {"diff", Room("before"), Room("after")};
  const auto is_clean = [&] { return std::filesystem::is_empty(temporary()); };
  const auto is_serving = [&] {
    const std::filesystem::directory_iterator first(temporary());
    return first != end(first) && std::filesystem::exists(first->path() / "socket");
  };
  for (const int signal : {SIGINT, SIGTERM, SIGKILL}) {
    const auto process = Start(diff);
    ASSERT_TRUE(Eventually(is_serving));
    process->Signal(signal);
    EXPECT_EQ(process->Wait().status, 128 + signal);
    // After a kill, it is the orphaned server that cleans up as it exits.
    ASSERT_TRUE(signal == SIGKILL ? Eventually(is_clean) : is_clean()) << signal;
  }
  EXPECT_EQ(Run({"diff", Room("before"), folder.path() / "missing"}).status, 2);
  EXPECT_TRUE(is_clean());
  EXPECT_EQ(Run(diff).status, 0);
  EXPECT_TRUE(is_clean());
}

}  // namespace
}  // namespace revisit
