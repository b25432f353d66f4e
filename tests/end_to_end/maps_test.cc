#include <csignal>
#include <set>

#include "tests/end_to_end/deployment.h"

namespace revisit {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

class MapsTest : public EndToEndTest {
 protected:
  // The room as it was, as it became, and as it was again. They are uploaded out of order.
  void UploadThreeDays() {
    Json({"upload", "s", Room("before"), "--session", "mon", "--time", "2025-03-03T08:00:00Z"});
    Json({"upload", "s", Room("before"), "--session", "wed", "--time", "2025-03-05T08:00:00Z"});
    Json({"upload", "s", Room("after"), "--session", "tue", "--time", "2025-03-04T08:00:00Z"});
  }

  nlohmann::json Map(const std::string& kind) {
    return Json({"map", "s", kind, "--set", "voxel_m=0.04", "--out", folder.path() / "map.ply"});
  }
};

TEST_F(MapsTest, TheStaticMapAndItsObjectsLastUntilASessionGoes) {
  StartServer();
  UploadThreeDays();
  const nlohmann::json map = Map("--static");
  EXPECT_THAT(map["sessions"], ElementsAre("mon", "tue", "wed"));
  const std::string ply = folder.Read("map.ply");
  EXPECT_THAT(ply.substr(0, 400),
              HasSubstr("property uchar blue\nproperty float confidence\nelement face"));
  EXPECT_EQ(ply.size() - ply.find("end_header\n") - 11,
            31 * map["points"].get<size_t>() + 13 * map["triangles"].get<size_t>());
  EXPECT_GT(map["triangles"], 10'000);

  StopServer(SIGTERM);
  StartServer();
  EXPECT_EQ(Map("--static"), map);
  const nlohmann::json objects = Json(
      {"objects", "s", "--set", "voxel_m=0.04", "--out", folder.path() / "objects"})["objects"];
  EXPECT_EQ(Metric("revisit_layers_built_total"), 0);
  ASSERT_FALSE(objects.empty());
  EXPECT_EQ(objects[0]["sightings"][0]["time"], "2025-03-03T08:00:00Z");
  EXPECT_THAT(folder.Read("objects/object-0.ply"), StartsWith("ply\n"));
  EXPECT_FALSE(objects[0]["changes"].empty());
  EXPECT_THAT(Client().ReadObjectModel("s", 999), FailsWith(StatusCode::kNotFound, "no object"));
  EXPECT_EQ(Json({"jobs", "s"})["jobs"].back()["map"], "static");

  Json({"session", "delete", "s", "tue"});
  EXPECT_THAT(Client().ReadMap("s", v1::MAP_KIND_STATIC),
              FailsWith(StatusCode::kNotFound, "no such map"));
  EXPECT_TRUE(Json({"objects", "s", "--set", "voxel_m=0.04"})["objects"].empty());
}

TEST_F(MapsTest, ARunOfSessionsDatesEachChange) {
  StartServer();
  UploadThreeDays();
  for (const char* detector : {"posterior", "sightline"}) {
    std::set<std::string> intervals;
    const nlohmann::json found = Json({"detect", "s", "--all", "--detector", detector});
    for (const nlohmann::json& change : found["changes"]) {
      intervals.insert(change["before"].get<std::string>() + "-" +
                       change["after"].get<std::string>());
    }
    EXPECT_THAT(intervals, ElementsAre("mon-tue", "tue-wed")) << detector;
  }
  EXPECT_EQ(Map("--posterior")["triangles"], 0);
  EXPECT_THAT(folder.Read("map.ply").substr(0, 400), HasSubstr("property float variance\n"));
  Json({"session", "delete", "s", "tue"});
  EXPECT_TRUE(Json({"changes", "s"})["changes"].empty());
}

TEST_F(MapsTest, BadRequestsSayWhatIsWrong) {
  StartServer();
  ASSERT_OK(Client().OpenSession({.site = "s", .name = "open", .sensors = {{.name = "lidar"}}}));
  const std::string out = folder.path() / "map.ply";
  const std::pair<Words, std::string> cases[] = {
      {{"map", "s", "--out", "map.obj"}, ".ply, .pcd or .yaml"},
      {{"map", "s", "--static", "--at", "1d", "--out", out}, "--at"},
      {{"map", "s", "--static", "--out", out}, "no sealed session"},
      {{"map", "s", "--posterior", "--set", "erosion=1", "--out", out}, "erosion"},
      {{"objects", "elsewhere"}, "no site"},
      {{"detect", "s", "--all"}, "two sealed sessions"},
      {{"detect", "s", "open", "--all"}, "BEFORE and AFTER"}};
  for (const auto& [words, cause] : cases) {
    const Exit exit = Run(words);
    EXPECT_EQ(exit.status, 2) << exit.err;
    EXPECT_THAT(exit.err, HasSubstr(cause));
  }
  EXPECT_FALSE(std::filesystem::exists(out));
}

}  // namespace
}  // namespace revisit
