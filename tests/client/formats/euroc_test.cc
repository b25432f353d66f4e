#include "algorithms/imaging/grey.h"
#include "client/formats/inspection.h"
#include "client/formats/text/files.h"
#include "client/formats/writers/write_euroc.h"
#include "client/formats/writers/write_recording.h"
#include "tests/support/detection/small_town.h"
#include "tests/support/matchers.h"
#include "tests/support/scratch_folder.h"

namespace revisit::formats {
namespace {

using testing::Contains;
using testing::HasSubstr;

class EurocTest : public testing::Test {
 protected:
  void SetUp() override { ASSERT_OK(WriteEuroc(flight_, folder_.path())); }

  // The right camera of a body that is the left one, in the style of the data set's own files.
  void WriteCameras(const std::string& right_x_m, const std::string& lens = "radial-tangential") {
    for (const auto& [name, x_m] :
         {std::pair<std::string, std::string>{"cam0", "0.0"}, {"cam1", right_x_m}}) {
      folder_.Write(
          "mav0/" + name + "/sensor.yaml",
          "%YAML:1.0\r\n# Of a test.\r\ncomment: bench rig: one\r\nT_BS:\r\n  cols: 4\r\n"
          "  rows: 4\r\n  data: [1.0, 0.0, 0.0, " +
              x_m +
              ",\r\n    0.0, 1.0, 0.0, 0.0,\r\n    0, 0, 1, 0,\r\n    0, 0, 0, 1]\r\n"
              "resolution: [400, 224]\r\nintrinsics: [230.5, 231, 200, 110] #fu, fv, cu, cv\r\n"
              "distortion_model: " +
              lens + "\r\ndistortion_coefficients: [-0.25, 0.07, 2e-04, 0]\r\n");
    }
  }

  Result<Recording> Open(const ReadOptions& options = {}) {
    return OpenRecording(folder_.path(), options);
  }

  const simulation::Flight flight_ = MakeTown(SmallTown(1)).flight;
  ScratchFolder folder_;
};

TEST_F(EurocTest, ReadsBackWhatWasWritten) {
  const Recording recording = *Open();

  const Sensor& sensor = recording.scans->sensors().at(0);
  EXPECT_TRUE(sensor.T_left_right.isApprox(flight_.sensors()[0].T_left_right, 1e-9));
  EXPECT_TRUE(sensor.imu->T_sensor_imu.isApprox(flight_.sensors()[0].imu->T_sensor_imu, 1e-9));
  EXPECT_EQ(sensor.imu->gyro_random_walk, 4e-5);
  ASSERT_EQ(recording.scans->headers().size(), 5);
  EXPECT_FALSE(recording.scans->headers()[3].T_session_body);
  const auto read = std::get<StereoPair>(*recording.scans->Read(3));
  const auto written = std::get<StereoPair>(*flight_.Read(3));
  EXPECT_TRUE(read.right.bytes == written.right.bytes);
  ASSERT_EQ(read.imu.size(), 40);
  EXPECT_EQ(read.imu[7].time_ns, written.imu[7].time_ns);
  EXPECT_EQ(read.imu[7].acceleration_m_s2, written.imu[7].acceleration_m_s2);
  EXPECT_EQ(Inspect(folder_.path() / "mav0", {})->layout, "euroc");
}

TEST_F(EurocTest, TakesTheBodysPosesFromAFile) {
  const Eigen::Isometry3d T_sensor_body = flight_.sensors()[0].T_body_sensor.inverse();
  std::string rows;
  for (size_t i = 1; i < 5; ++i)
    rows += TumRow(flight_.headers()[i].time_ns, flight_.SensorPose(i) * T_sensor_body);

  const Recording recording = *Open({.poses = folder_.Write("odometry.txt", rows)});

  ASSERT_EQ(recording.scans->headers().size(), 4);
  EXPECT_TRUE(
      (*recording.scans->headers()[1].T_session_body * recording.scans->sensors()[0].T_body_sensor)
          .isApprox(flight_.SensorPose(2), 1e-5));
}

TEST_F(EurocTest, ReadsTheDataSetsDialectAndNamesFaultsOfCalibration) {
  const auto refused = [](const char* cause) {
    return FailsWith(StatusCode::kInvalidArgument, cause);
  };
  WriteCameras("0.11");
  const Sensor sensor = Open()->scans->sensors()[0];
  EXPECT_EQ(sensor.T_left_right.translation().x(), 0.11);
  EXPECT_EQ(sensor.camera->fx_px, 230.5);
  EXPECT_EQ(sensor.right_camera->distortion[2], 2e-4);

  WriteCameras("0");
  EXPECT_THAT(Open(), refused("baseline is zero"));
  WriteCameras("-0.11");
  EXPECT_THAT(Open(), refused("baseline is negative"));
  WriteCameras("0.11", "double_sphere");
  EXPECT_THAT(Open(), refused("double_sphere"));
  WriteCameras("wide");
  EXPECT_THAT(Open(), refused("cam1/sensor.yaml: T_BS"));
}

TEST_F(EurocTest, FisheyeImagesBecomeAPinholeCamerasOfTheSameSize) {
  WriteCameras("0.11", "equidistant");
  // A ray 0.6 to the right is at atan(0.6) = 0.5404 rad, which this lens bends to 0.5042.
  Image<uint8_t> spot(400, 224);
  for (int i = 0; i < 25; ++i) spot(316 - 2 + i % 5, 110 - 2 + i / 5) = 255;
  folder_.Write("mav0/cam0/data/" + std::to_string(flight_.headers()[0].time_ns) + ".jpg",
                EncodeGreyJpeg(spot).bytes);

  const Recording recording = *Open();

  EXPECT_EQ(recording.scans->sensors()[0].camera->distortion[0], 0);
  const Image<uint8_t> left = *DecodeGrey(std::get<StereoPair>(*recording.scans->Read(0)).left);
  EXPECT_GT(left(338, 110), 200);  // 200 + 0.6 * 230.5
  EXPECT_LT(left(316, 110), 30);
}

TEST_F(EurocTest, LeavesOutAPairWhoseImageIsAbsent) {
  std::filesystem::remove(folder_.path() / "mav0/cam1/data" /
                          (std::to_string(flight_.headers()[2].time_ns) + ".jpg"));

  EXPECT_EQ(Open()->scans->headers().at(2).time_ns, flight_.headers()[3].time_ns);
  EXPECT_THAT(Open()->warnings, testing::Contains(testing::HasSubstr("1 of 5 pairs")));
}

TEST_F(EurocTest, NamesAnImageOfAnotherSize) {
  const std::string name = std::to_string(flight_.headers()[2].time_ns) + ".jpg";
  folder_.Write("mav0/cam1/data/" + name, EncodeGreyJpeg(Image<uint8_t>(64, 48)).bytes);

  EXPECT_THAT(Inspect(folder_.path(), {}),
              FailsWith(StatusCode::kInvalidArgument, name + ": it is 64x48"));
}

TEST_F(EurocTest, NamesAGapInTheImuAndARowThatIsNone) {
  std::string rows;
  for (const int64_t ms : {0, 100, 200, 600, 700, 800}) {
    rows += std::to_string(flight_.headers()[0].time_ns + ms * 1'000'000) + ",0,0,0,0,0,9.8\n";
  }
  folder_.Write("mav0/imu0/data.csv", rows);
  EXPECT_THAT(Open()->warnings, Contains(HasSubstr("gap in its readings from 0.20 s to 0.60 s")));

  folder_.Write("mav0/imu0/data.csv", rows + "9,0,0,nan,0,0,9.8\n");
  EXPECT_THAT(Open(), FailsWith(StatusCode::kInvalidArgument, "line 7"));
}

}  // namespace
}  // namespace revisit::formats
