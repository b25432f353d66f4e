#include "proto/change_sets.h"
#include "proto/names.h"
#include "proto/scans.h"
#include "proto/sensors.h"
#include "proto/timestamps.h"
#include "tests/support/matchers.h"
#include "tests/support/sample_scans.h"

namespace revisit::proto {
namespace {

constexpr StatusCode kInvalid = StatusCode::kInvalidArgument;

ScanData ThereAndBack(const Scan& scan) {
  std::string bytes;
  for (const std::string_view part : DataParts(scan.data)) bytes += part;
  return *DataFromProto(ToProto(scan), bytes);
}

TEST(ScansTest, KeepsTheImagesOfACloud) {
  const EncodedImage left = {ImageEncoding::kRawGrey8, 2, 1, "ab"};
  const EncodedImage right = {ImageEncoding::kRawRgb8, 1, 1, "cde"};
  for (const std::vector<Rgb>& colours : {std::vector<Rgb>{}, std::vector<Rgb>{{7, 8, 9}}}) {
    const auto cloud =
        std::get<PointCloud>(ThereAndBack({{}, PointCloud{{{1, 2, 3}}, colours, {left, right}}}));

    EXPECT_EQ(cloud.colours, colours);
    ASSERT_EQ(cloud.images.size(), 2);
    EXPECT_EQ(cloud.images[0].bytes, "ab");
    EXPECT_EQ(cloud.images[1].bytes, "cde");
  }
}

TEST(ScansTest, KeepsEachKindOfData) {
  const Scan cloud = SampleCloud(1);
  EXPECT_EQ(std::get<PointCloud>(ThereAndBack(cloud)).points_m,
            std::get<PointCloud>(cloud.data).points_m);
  EXPECT_EQ(std::get<PointCloud>(ThereAndBack(cloud)).colours,
            std::get<PointCloud>(cloud.data).colours);
  EXPECT_TRUE(std::get<PointCloud>(ThereAndBack(SampleCloud(1, 0))).points_m.empty());

  const auto frame = std::get<DepthFrame>(ThereAndBack(SampleDepthFrame('a')));
  EXPECT_EQ(frame.depth.encoding, ImageEncoding::kRawDepth16);
  EXPECT_EQ(frame.depth.bytes, std::string(24, 'a'));
  EXPECT_EQ(frame.colour.value().bytes, std::string(36, 'b'));

  const auto pair = std::get<StereoPair>(ThereAndBack(SampleStereoPair('l')));
  EXPECT_EQ(pair.left.bytes + pair.right.bytes, std::string(12, 'l') + std::string(12, 'm'));
}

TEST(ScansTest, KeepsAnImuAndItsReadings) {
  Sensor sensor = SampleSensors()[2];
  sensor.imu = {Eigen::Isometry3d(Eigen::Translation3d(0, 0.5, 0)), 1, 2, 3, 4};
  SensorMessages messages;
  *messages.Add() = ToProto(sensor);
  Scan scan = SampleStereoPair(1);
  std::get<StereoPair>(scan.data).imu = {{5, {1, 2, 3}, {4, 5, 6}}, {7, {0, 0, 1}, {0, 0, 9.8}}};

  const MountedImu imu = FromProto(messages)->at(0).imu.value();
  const std::vector<ImuReading> readings = std::get<StereoPair>(ThereAndBack(scan)).imu;

  EXPECT_TRUE(imu.T_sensor_imu.isApprox(sensor.imu->T_sensor_imu));
  EXPECT_EQ(Eigen::Vector4d(imu.gyro_noise_density, imu.gyro_random_walk,
                            imu.accelerometer_noise_density, imu.accelerometer_random_walk),
            Eigen::Vector4d(1, 2, 3, 4));
  ASSERT_EQ(readings.size(), 2);
  EXPECT_EQ(readings[0].angular_velocity_rad_s, Eigen::Vector3d(1, 2, 3));
  EXPECT_EQ(readings[1].time_ns, 7);
  EXPECT_EQ(readings[1].acceleration_m_s2.z(), 9.8);
}

TEST(ScansTest, KeepsAPoseFarFromTheOriginToANanometre) {
  const Scan scan = SampleCloud(3);
  const ScanHeader header = *HeaderFromProto(ToProto(scan));
  EXPECT_EQ(header.time_ns, scan.header.time_ns);
  EXPECT_LT((header.T_session_body->matrix() - scan.header.T_session_body->matrix()).norm(), 1e-9);
}

TEST(ScansTest, RefusesSizesThatWouldOverflow) {
  v1::Scan scan;
  scan.mutable_point_cloud()->set_point_count(INT64_MAX / 6);
  EXPECT_THAT(DataSize(scan), FailsWith(kInvalid, "1 GiB"));
  scan.mutable_point_cloud()->set_point_count(-1);
  EXPECT_THAT(DataSize(scan), FailsWith(kInvalid, "point_count"));
}

TEST(SensorsTest, KeepsCalibration) {
  SensorMessages messages;
  for (const Sensor& sensor : SampleSensors()) *messages.Add() = ToProto(sensor);
  const std::vector<Sensor> sensors = *FromProto(messages);

  ASSERT_EQ(sensors.size(), 3);
  EXPECT_EQ(sensors[0].T_body_sensor.translation().x(), 0.1);
  EXPECT_EQ(sensors[0].max_range_m, 80);
  EXPECT_EQ(sensors[1].kind, SensorKind::kDepthCamera);
  EXPECT_EQ(sensors[1].depth_units_per_m, 5000);
  EXPECT_EQ(sensors[1].camera.value().distortion[4], -0.2);
  EXPECT_EQ(sensors[2].right_camera.value().cx_px, 1.5);
  EXPECT_EQ(sensors[2].T_left_right.translation().x(), 0.1);
}

TEST(ChangeSetsTest, CutsLargeCloudsIntoPiecesAndJoinsThem) {
  ChangeSet original{.detector = "d", .options = {{"a", "1"}}, .coverage = 0.5, .warnings = {"w"}};
  original.changes.push_back({.kind = ChangeKind::kMoved,
                              .from_m = Eigen::Vector3d(1, 2, 3),
                              .before_points_m = {{1, 2, 3}},
                              .after_points_m = {{4, 5, 6}, {7, 8, 9}}});
  for (int index = 0; index < 100'000; ++index) {
    original.backdrop.points_m.emplace_back(index, 4e6 + 1e-6, 0);
    original.backdrop.colours.push_back({static_cast<uint8_t>(index), 0, 0});
  }

  ChangeSetParts parts = ToProto(original);
  for (const v1::PointPiece& piece : parts.points) EXPECT_LT(piece.ByteSizeLong(), 1 << 20);
  const ChangeSet joined = *FromProto(parts);
  EXPECT_EQ(joined.options, original.options);
  EXPECT_EQ(joined.changes.at(0).kind, ChangeKind::kMoved);
  EXPECT_EQ(joined.changes[0].from_m, original.changes[0].from_m);
  EXPECT_EQ(joined.changes[0].after_points_m, original.changes[0].after_points_m);
  EXPECT_TRUE(joined.backdrop.points_m == original.backdrop.points_m);
  EXPECT_TRUE(joined.backdrop.colours == original.backdrop.colours);

  parts.points.erase(parts.points.begin());
  EXPECT_THAT(FromProto(parts), FailsWith(StatusCode::kDataLoss, "change 0"));
}

TEST(ChangeSetsTest, CutsAttachmentsIntoPiecesAndJoinsThem) {
  const ChangeSet original{
      .attachments = {{"empty", ""}, {"large", std::string(2'500'000, 'x') + "y"}}};

  ChangeSetParts parts = ToProto(original);
  for (const auto& piece : parts.attachments) EXPECT_LT(piece.ByteSizeLong(), 1 << 20);
  EXPECT_TRUE(FromProto(parts)->attachments == original.attachments);

  parts.attachments.pop_back();
  EXPECT_THAT(FromProto(parts), FailsWith(StatusCode::kDataLoss, "'large'"));
}

TEST(TimestampsTest, ParsesTimesWithZonesAndBareDates) {
  EXPECT_EQ(*ParseRfc3339("1970-01-01T01:00:01.5+01:00"), 1'500'000'000);
  EXPECT_EQ(*ParseRfc3339("1970-01-02"), int64_t{86'400} * 1'000'000'000);
  EXPECT_THAT(ParseRfc3339("2025-02-30"), FailsWith(kInvalid, "2025-02-30"));
  EXPECT_THAT(ParseRfc3339("9999-01-01"), FailsWith(kInvalid, "2262"));
}

TEST(NamesTest, TakesAnyShortText) {
  EXPECT_OK(ValidateName("../Halle 3, süd\n"));
  EXPECT_THAT(ValidateName(""), FailsWith(kInvalid, "empty"));
  EXPECT_THAT(ValidateName(std::string(201, 'a')), FailsWith(kInvalid, "200 bytes"));
  EXPECT_THAT(ValidateName("caf\xe9"), FailsWith(kInvalid, "UTF-8"));
}

}  // namespace
}  // namespace revisit::proto
