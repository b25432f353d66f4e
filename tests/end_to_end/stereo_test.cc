#include <fstream>
#include <sstream>

#include "client/sdk/session_writer.h"
#include "tests/end_to_end/deployment.h"

namespace revisit {
namespace {

TEST_F(EndToEndTest, FindsTheTownsChangesFromASurveyAndAFlightWithNoPoses) {
  const std::string town = folder.path() / "town";
  const std::string result = folder.path() / "result";
  Json({"simulate", "town", "--scans", "90", "--sensor",
        "stereo:width_px=400,height_px=224,fov_deg=80,baseline_m=0.7,rate_hz=5", "--out", town});
  EXPECT_EQ(Json({"inspect", town + "/after"})["sensors"].at(0)["imu"], true);

  const nlohmann::json found =
      Json({"diff", town + "/before", town + "/after", "--detector", "priormap", "--out", result});

  EXPECT_THAT(found["warnings"].get<std::vector<std::string>>(),
              testing::ElementsAre(testing::HasSubstr("'before' is coarse")));
  const nlohmann::json score = Json({"score", town, result});
  EXPECT_EQ(score["found"], 2);
  for (const char* metric : {"added_point_recall", "added_point_precision", "removed_point_recall",
                             "removed_point_precision"}) {
    EXPECT_GT(score.at(metric), 0.85) << metric;
  }
}

TEST_F(EndToEndTest, RefusesImuReadingsThatCannotBeRight) {
  StartServer();
  const PinholeCamera camera = {2, 2, 1, 1, 0.5, 0.5};
  const EncodedImage image = {ImageEncoding::kRawGrey8, 2, 2, "abcd"};
  int sessions = 0;
  const auto upload = [&](std::optional<MountedImu> imu,
                          std::vector<ImuReading> readings) -> Status {
    const Sensor sensor = {.name = "stereo",
                           .kind = SensorKind::kStereoCamera,
                           .camera = camera,
                           .right_camera = camera,
                           .T_left_right = Eigen::Isometry3d(Eigen::Translation3d(0.1, 0, 0)),
                           .imu = imu};
    REVISIT_ASSIGN(
        auto writer,
        sdk::SessionWriter::Open(
            Client(), {.site = "s", .name = std::to_string(++sessions), .sensors = {sensor}}));
    REVISIT_TRY(writer.Add({{}, StereoPair{image, image, std::move(readings)}}));
    return writer.Flush();
  };

  EXPECT_OK(upload(MountedImu{}, {{1}, {2}}));
  EXPECT_THAT(upload(MountedImu{}, {{2}, {1}}), FailsWith(StatusCode::kInvalidArgument, "earlier"));
  EXPECT_THAT(upload(MountedImu{}, {{1, {NAN, 0, 0}}}),
              FailsWith(StatusCode::kInvalidArgument, "not finite"));
  EXPECT_THAT(upload(std::nullopt, {{1}}), FailsWith(StatusCode::kInvalidArgument, "has no IMU"));
}

TEST_F(EndToEndTest, OnlyTheServerLoadsOpenCvAndCeres) {
  const auto needs = [](const char* program, const char* library) {
    std::stringstream bytes;
    bytes << std::ifstream(std::filesystem::path(REVISIT_BIN_DIR) / program).rdbuf();
    return bytes.str().find(library) != std::string::npos;
  };

  for (const char* library : {"libopencv_core.so", "libceres.so"}) {
    EXPECT_TRUE(needs("revisit-server", library));
    EXPECT_FALSE(needs("revisit", library));
  }
}

}  // namespace
}  // namespace revisit
