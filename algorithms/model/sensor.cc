#include "algorithms/model/sensor.h"

#include <algorithm>
#include <cmath>

#include "algorithms/model/pose.h"

namespace revisit {
namespace {

constexpr int kMaxImageSidePx = 16384;

bool IsPositive(double value) { return std::isfinite(value) && value > 0; }

Status ValidateCamera(const std::optional<PinholeCamera>& camera) {
  if (!camera) return InvalidArgument("the intrinsics are missing");
  if (std::min(camera->width_px, camera->height_px) < 1 ||
      std::max(camera->width_px, camera->height_px) > kMaxImageSidePx) {
    return InvalidArgument("width_px and height_px must be from 1 to " +
                           std::to_string(kMaxImageSidePx));
  }
  if (!IsPositive(camera->fx_px) || !IsPositive(camera->fy_px)) {
    return InvalidArgument("fx_px and fy_px must be positive");
  }
  if (!std::isfinite(camera->cx_px) || !std::isfinite(camera->cy_px)) {
    return InvalidArgument("cx_px and cy_px must be finite");
  }
  if (!std::ranges::all_of(camera->distortion, [](double k) { return std::isfinite(k); })) {
    return InvalidArgument("distortion must be finite");
  }
  return {};
}

Status ValidateStereo(const Sensor& sensor) {
  constexpr double kShortestBaselineM = 1e-3;
  REVISIT_TRY(ValidateCamera(sensor.camera).Within("camera"));
  REVISIT_TRY(ValidateCamera(sensor.right_camera).Within("right_camera"));
  const auto size = [](const PinholeCamera& camera) {
    return std::to_string(camera.width_px) + "x" + std::to_string(camera.height_px);
  };
  if (size(*sensor.camera) != size(*sensor.right_camera)) {
    return InvalidArgument("the left images are " + size(*sensor.camera) + " and the right ones " +
                           size(*sensor.right_camera) + "; a stereo pair needs them of one size");
  }
  REVISIT_TRY(RigidPose(sensor.T_left_right.matrix()).status().Within("right camera's pose"));
  const Eigen::Vector3d baseline_m = sensor.T_left_right.translation();
  if (baseline_m.norm() < kShortestBaselineM) {
    return InvalidArgument("the stereo baseline is zero: both cameras are given the same place");
  }
  if (baseline_m.tail<2>().norm() > std::abs(baseline_m.x())) {
    return InvalidArgument(
        "the stereo baseline is not along the images' rows: the cameras must be side by side, and "
        "their poses those of optical frames (x right, y down, z forward)");
  }
  if (baseline_m.x() < 0) {
    return InvalidArgument(
        "the stereo baseline is negative: the right camera is to the left of the left one. Swap "
        "the cameras, or invert the pose between them");
  }
  return {};
}

Status ValidateImu(const MountedImu& imu) {
  for (const double noise : {imu.gyro_noise_density, imu.gyro_random_walk,
                             imu.accelerometer_noise_density, imu.accelerometer_random_walk}) {
    if (noise != 0 && !IsPositive(noise)) {
      return InvalidArgument("its noise must be finite and positive, or 0 if unknown");
    }
  }
  return RigidPose(imu.T_sensor_imu.matrix()).status();
}

}  // namespace

Status ValidateSensor(const Sensor& sensor) {
  if (sensor.name.empty()) return InvalidArgument("name: a sensor needs one");
  REVISIT_TRY(RigidPose(sensor.T_body_sensor.matrix()).status().Within("mounting"));
  if (sensor.min_range_m != 0 && !IsPositive(sensor.min_range_m)) {
    return InvalidArgument("min_range_m: must be finite and not negative");
  }
  if (sensor.max_range_m != 0 && !IsPositive(sensor.max_range_m - sensor.min_range_m)) {
    return InvalidArgument("max_range_m: must be finite and above min_range_m, or 0 if unknown");
  }
  if (sensor.no_return_is_free && sensor.max_range_m == 0) {
    return InvalidArgument("no_return_is_free: needs max_range_m, to say how far");
  }
  if (sensor.kind == SensorKind::kDepthCamera) {
    REVISIT_TRY(ValidateCamera(sensor.camera).Within("camera"));
    if (!IsPositive(sensor.depth_units_per_m)) {
      return InvalidArgument("depth_units_per_m: must be positive");
    }
  }
  if (!sensor.mounted_cameras.empty() && sensor.kind != SensorKind::kLidar) {
    return InvalidArgument("mounted_cameras: only a lidar has them");
  }
  for (const MountedCamera& mounted : sensor.mounted_cameras) {
    REVISIT_TRY(ValidateCamera(mounted.camera).Within("mounted_cameras"));
    REVISIT_TRY(RigidPose(mounted.T_sensor_camera.matrix()).status().Within("mounted_cameras"));
  }
  if (sensor.kind != SensorKind::kStereoCamera) {
    return sensor.imu ? InvalidArgument("imu: only a stereo camera has one") : Status();
  }
  REVISIT_TRY(ValidateStereo(sensor));
  return sensor.imu ? ValidateImu(*sensor.imu).Within("imu") : Status();
}

}  // namespace revisit
