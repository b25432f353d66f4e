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
  if (sensor.kind == SensorKind::kStereoCamera) {
    REVISIT_TRY(ValidateCamera(sensor.camera).Within("camera"));
    REVISIT_TRY(ValidateCamera(sensor.right_camera).Within("right_camera"));
    REVISIT_TRY(RigidPose(sensor.T_left_right.matrix()).status().Within("right camera's pose"));
  }
  return {};
}

}  // namespace revisit
