#include "algorithms/geometry/rotation.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/imaging/codec.h"
#include "algorithms/imaging/distortion.h"
#include "algorithms/imaging/grey.h"
#include "algorithms/layers/views/decoded_scan.h"
#include "algorithms/simulation/rasteriser.h"
#include "algorithms/stereo/depth_scans.h"
#include "algorithms/stereo/temporal_filter.h"
#include "tests/support/detection/run_detector.h"
#include "tests/support/matchers.h"

namespace revisit::stereo {
namespace {

constexpr double kWallM = 4;

// Two unlike lenses that squint.
Sensor CrookedCamera() {
  Sensor sensor{.name = "stereo", .kind = SensorKind::kStereoCamera};
  sensor.camera = {320, 240, 250, 252, 163, 117, {-0.2, 0.05, 0.001, 0}};
  sensor.right_camera = {320, 240, 246, 247, 155, 123, {-0.18, 0.04, 0, -0.001}};
  sensor.T_left_right.translation() << 0.3, 0.01, -0.02;
  sensor.T_left_right.linear() = RotationOfTurn({0.01, -0.03, 0.02});
  return sensor;
}

// A wall across the left camera's axis. Each point of it is put where the lens would show it.
EncodedImage PhotographWall(const PinholeCamera& camera, const Eigen::Isometry3d& T_left_camera,
                            float exposure) {
  const simulation::Texture texture(1, false);
  Image<uint8_t> image(camera.width_px, camera.height_px);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      Eigen::Array2d slope = Eigen::Array2d::Zero();
      for (int step = 0; step < 12; ++step) {
        slope += (Eigen::Array2d(x, y) - DistortedPixel(camera, slope)) / camera.fx_px;
      }
      const Eigen::Vector3d ray = T_left_camera.linear() * slope.matrix().homogeneous();
      const Eigen::Vector3d from_m = T_left_camera.translation();
      const Eigen::Vector3f texel =
          (60 * (from_m + ray * (kWallM - from_m.z()) / ray.z())).cast<float>();
      image(x, y) = exposure * (120 + 35 * texture.At(texel.x() + 512, texel.y() + 512, 1));
    }
  }
  return EncodeGreyJpeg(image, 98);
}

TEST(StereoDepthTest, MeasuresAWallThroughDistortedLensesOfUnlikeExposure) {
  const Sensor sensor = CrookedCamera();
  const StereoPair pair = {PhotographWall(*sensor.camera, Eigen::Isometry3d::Identity(), 1),
                           PhotographWall(*sensor.right_camera, sensor.T_left_right, 0.7f)};
  Session session = MakeSession("wall", MemoryScanSource({sensor}, {{{}, pair}}));
  Progress progress;

  const auto scans = ScansWithDepth(session, progress);

  ASSERT_OK(scans);
  const Image<float> depth_m =
      *DecodeSensorDepth((*scans)->sensors()[0], std::get<DepthFrame>(*(*scans)->Read(0)));
  std::vector<double> errors_m;
  for (const float z_m : depth_m.pixels) {
    if (z_m > 0) errors_m.push_back(std::abs(z_m - kWallM));
  }
  EXPECT_GT(errors_m.size(), 0.7 * depth_m.pixels.size());
  EXPECT_LT(Quantile(errors_m, 0.9), 0.025);  // An eighth of a pixel.
}

TEST(StereoDepthTest, RefusesCalibrationsThatCannotBeRight) {
  const auto with = [](const std::function<void(Sensor&)>& edit) {
    Sensor sensor = CrookedCamera();
    edit(sensor);
    return Rectifier::For(sensor).status();
  };
  const auto refused = [](const char* cause) {
    return FailsWith(StatusCode::kInvalidArgument, cause);
  };

  EXPECT_THAT(with([](Sensor& s) { s.T_left_right.translation().setZero(); }),
              refused("baseline is zero"));
  EXPECT_THAT(with([](Sensor& s) { s.T_left_right = s.T_left_right.inverse(); }),
              refused("baseline is negative"));
  EXPECT_THAT(with([](Sensor& s) { s.T_left_right.translation() << 0, -0.3, 0; }),
              refused("side by side"));
  EXPECT_THAT(with([](Sensor& s) { s.right_camera->width_px = 640; }), refused("of one size"));
  EXPECT_THAT(with([](Sensor& s) { s.camera->height_px = s.right_camera->height_px = 9; }),
              refused("too small"));
  EXPECT_THAT(with([](Sensor& s) { s.camera->distortion[0] = 1e6; }), refused("no common view"));
  EXPECT_THAT(with([](Sensor& s) { s.imu = MountedImu{.gyro_noise_density = -1}; }),
              refused("imu: its noise"));
}

TEST(TemporalFilterTest, AveragesWhatNeighboursConfirmAndDropsTheRest) {
  const IdealCamera camera = {40, 30, 40, {19.5, 14.5}};
  std::vector<DisparityFrame> frames;  // Towards a wall, which is 5 m from the middle one.
  for (const double z_m : {-0.4, -0.2, 0.0, 0.2, 0.4}) {
    frames.push_back(
        {Image<float>(40, 30, 50 / (5 - z_m)), Eigen::Isometry3d(Eigen::Translation3d(0, 0, z_m))});
  }
  frames[2].disparity_px(20, 15) = 10.4f;
  frames[2].disparity_px(10, 15) = 14;

  const Image<float> filtered_px = FilterOverTime(frames, 2, camera, 50);

  EXPECT_NEAR(filtered_px(25, 15), 10, 1e-3);
  EXPECT_NEAR(filtered_px(20, 15), 10.08, 0.01);
  EXPECT_EQ(filtered_px(10, 15), 0);
}

}  // namespace
}  // namespace revisit::stereo
