#include <csignal>

#include "client/sdk/session_writer.h"
#include "tests/end_to_end/deployment.h"

namespace revisit {
namespace {

using testing::HasSubstr;

MATCHER_P2(ExitsWith, status, text, "") {
  *result_listener << "status " << arg.status << ", " << arg.err;
  return arg.status == status && arg.err.find(text) != std::string::npos;
}

TEST_F(EndToEndTest, ReusesStoredLayersForTheSameResult) {
  StartServer();
  UploadRoom();
  const nlohmann::json first =
      Json({"detect", "s", "before", "after", "--out", folder.path() / "out"});
  EXPECT_EQ(nlohmann::json::parse(folder.Read("out/changes.json")), first);
  EXPECT_GT(Metric("revisit_layers_built_total"), 0);
  EXPECT_GT(Metric("revisit_job_stage_duration_seconds_count"), 0);
  EXPECT_GT(Metric("revisit_rocksdb_memtable_bytes"), 1e6);
  EXPECT_EQ(Metric("revisit_rpcs_total{code=\"OK\",method=\"SealSession\"}"), 2);
  EXPECT_FALSE(Json({"session", "layers", "s", "before"})["layers"].empty());
  EXPECT_EQ(Json({"changes", "s"})["changes"].size(), first["changes"].size());

  StopServer(SIGTERM);
  StartServer();
  EXPECT_EQ(Json({"detect", "s", "before", "after"}), first);
  EXPECT_EQ(Metric("revisit_layers_built_total"), 0);
  EXPECT_GT(Metric("revisit_layers_reused_total"), 0);
}

TEST_F(EndToEndTest, AnInitialPoseMovesASessionUntilItIsAligned) {
  StartServer();
  EXPECT_THAT(Run({"upload", "s", Room("before"), "--initial-pose", "1,2"}),
              ExitsWith(2, "--initial-pose"));
  Json({"site", "set", "s", "--detector", "none"});
  Json({"upload", "s", Room("before"), "--initial-pose", "100,0,0,90"});
  Json({"upload", "s", Room("after")});

  const nlohmann::json found =
      Json({"detect", "s", "before", "after", "--initial-pose", "100.05,0,0,91"});

  ASSERT_FALSE(found["changes"].empty());
  EXPECT_NEAR(found["changes"][0]["center"][0].get<double>(), 100, 4);
  EXPECT_THAT(found["warnings"].dump(), testing::Not(HasSubstr("frame of its own")));
  EXPECT_EQ(Json({"detect", "s", "before", "after", "--initial-pose", "100.2,0,0,95"}), found);

  EXPECT_THAT(Run({"detect", "s", "before", "after", "--initial-pose", "0,0,0,0"}),
              ExitsWith(2, "aligned already"));
}

TEST_F(EndToEndTest, RepeatsAnUploadButNeverMixesTwoRecordings) {
  StartServer();
  const std::string name = "süd/\x1b[2J";
  const nlohmann::json first = Json({"upload", name, Room("before"), "--session", name});
  EXPECT_EQ(first["name"], name);
  EXPECT_EQ(Json({"upload", name, Room("before"), "--session", name})["bytes"], first["bytes"]);
  EXPECT_THAT(Run({"upload", name, Room("after"), "--session", name}), ExitsWith(2, "--session"));
  EXPECT_THAT(Run({"sites"}).out, HasSubstr("süd/\\x1b[2J"));
}

TEST_F(EndToEndTest, TellsBadInputFromOtherFailures) {
  EXPECT_THAT(Run({"sites", "--retry-for", "0"}), ExitsWith(1, address()));
  StartServer();
  EXPECT_EQ(Http("/healthz"), "ok\n");
  EXPECT_EQ(Json({"detectors"})["detectors"].at(0)["options"].at(0).count("default"), 1);
  EXPECT_THAT(Run({"frobnicate"}), ExitsWith(2, "frobnicate"));
  EXPECT_THAT(Run({"detect", "s", "a"}), ExitsWith(2, "AFTER"));
  EXPECT_THAT(Run({"detect", "s", "a", "b"}), ExitsWith(2, "no site 's'"));
  EXPECT_THAT(Run({"detect", "s", "a", "b", "--set", "x"}), ExitsWith(2, "KEY=VALUE"));
  EXPECT_THAT(Run({"diff", "--set", "nonsense=1", "a", "b"}), ExitsWith(2, "nonsense"));
  EXPECT_THAT(Run({"sessions", "caf\xe9"}), ExitsWith(2, "UTF-8"));
}

TEST_F(EndToEndTest, AJobThatFailsOnItsInputExitsWithTwo) {
  StartServer();
  auto writer = sdk::SessionWriter::Open(
      Client(), {.site = "s", .name = "void", .sensors = {{.name = "lidar"}}});
  ASSERT_OK(writer->Add({{.T_session_body = Eigen::Isometry3d::Identity()}, PointCloud()}));
  ASSERT_OK(writer->Seal());
  EXPECT_THAT(Run({"detect", "s", "void", "void"}), ExitsWith(2, "'void'"));
  EXPECT_EQ(Json({"jobs", "s"})["jobs"].back()["state"], "failed");
  EXPECT_THAT(Run({"changes", "s"}), ExitsWith(0, "1 of 1 sessions is flagged"));
}

TEST_F(EndToEndTest, ListsDetectorsWithNoServer) {
  const Exit exit = Process({REVISIT_BIN_DIR "/revisit", "detectors"}).Wait();
  EXPECT_THAT(exit.out, HasSubstr("sightline (default)")) << exit.err;
}

TEST_F(EndToEndTest, ServerRefusesBadFlagsAndAFolderThatIsNotItsToDelete) {
  const auto serve = [&](const char* flag) {
    return Process({REVISIT_BIN_DIR "/revisit-server", "--data", folder.path(), "--listen",
                    address(), flag})
        .Wait();
  };
  folder.Write("precious", "data");
  EXPECT_THAT(serve("--ephemeral"), ExitsWith(2, "new or empty"));
  EXPECT_EQ(folder.Read("precious"), "data");
  EXPECT_THAT(serve("--workers=-1"), ExitsWith(2, "--workers"));
  EXPECT_THAT(serve("--http=nowhere"), ExitsWith(2, "--http"));
  EXPECT_THAT(serve("--nonsense"), ExitsWith(2, "--nonsense"));
}

TEST_F(EndToEndTest, TheSdkExampleUploadsASessionAndCanBeRunAgain) {
  StartServer();
  for (int run = 0; run < 2; ++run)
    EXPECT_EQ(Process({REVISIT_EXAMPLE, address()}).Wait().status, 0);
  const nlohmann::json session = Json({"sessions", "depot"})["sessions"].at(0);
  EXPECT_EQ(session["state"], "sealed");
  EXPECT_EQ(session["scans"], 20);
}

TEST_F(EndToEndTest, TheDemoFindsChangesAndDrawsThem) {
  const Exit demo = Process({REVISIT_DEMO, REVISIT_BIN_DIR, folder.path() / "demo"}).Wait();
  EXPECT_THAT(demo, ExitsWith(0, "overview.png"));
  EXPECT_THAT(demo.out, HasSubstr("confirmed"));
  EXPECT_THAT(demo.err, HasSubstr("3 of 12 sessions are flagged"));
  EXPECT_THAT(folder.Read("demo/result/overview.png"), testing::StartsWith("\x89PNG"));
}

}  // namespace
}  // namespace revisit
