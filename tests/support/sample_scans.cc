#include "tests/support/sample_scans.h"

namespace revisit {
namespace {

constexpr PinholeCamera kSampleCamera{4, 3, 5, 5, 1.5, 1, {0.1, 0, 0, 0, -0.2}};

ScanHeader SampleHeader(int seed, int sensor) {
  return {.time_ns = 1'700'000'000'000'000'000 + seed,
          .sensor = sensor,
          .T_session_body = Eigen::Translation3d(500'000.001, seed, 0) *
                            Eigen::AngleAxisd(0.1 * seed, Eigen::Vector3d::UnitZ())};
}

EncodedImage SampleImage(ImageEncoding encoding, size_t pixel_bytes, int fill) {
  return {encoding, 4, 3, std::string(12 * pixel_bytes, static_cast<char>(fill))};
}

}  // namespace

std::vector<Sensor> SampleSensors() {
  const Eigen::Isometry3d offset(Eigen::Translation3d(0.1, 0, 0));
  return {{.name = "lidar", .T_body_sensor = offset, .min_range_m = 0.5, .max_range_m = 80},
          {.name = "depth",
           .kind = SensorKind::kDepthCamera,
           .camera = kSampleCamera,
           .depth_units_per_m = 5000},
          {.name = "stereo",
           .kind = SensorKind::kStereoCamera,
           .camera = kSampleCamera,
           .right_camera = kSampleCamera,
           .T_left_right = offset}};
}

Scan SampleCloud(int seed, int points) {
  PointCloud cloud;
  for (int index = 0; index < points; ++index) {
    cloud.points_m.emplace_back(seed, index, 1);
    cloud.colours.push_back({static_cast<uint8_t>(seed), static_cast<uint8_t>(index), 7});
  }
  return {SampleHeader(seed, 0), std::move(cloud)};
}

Scan SampleDepthFrame(int seed) {
  return {SampleHeader(seed, 1), DepthFrame{SampleImage(ImageEncoding::kRawDepth16, 2, seed),
                                            SampleImage(ImageEncoding::kRawRgb8, 3, seed + 1)}};
}

Scan SampleStereoPair(int seed) {
  return {SampleHeader(seed, 2), StereoPair{SampleImage(ImageEncoding::kRawGrey8, 1, seed),
                                            SampleImage(ImageEncoding::kRawGrey8, 1, seed + 1)}};
}

}  // namespace revisit
