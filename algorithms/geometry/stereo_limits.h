#pragma once

#include <algorithm>

#include "algorithms/model/sensor.h"

// What the geometry of a stereo camera allows.
namespace revisit::stereo {

inline constexpr int kWidestMatchedPx = 1400;  // Wider images are shrunk by a whole factor.
inline constexpr double kDisparitySigmaPx = 0.15;
inline constexpr double kLeastDisparityPx = 6;  // Depth is then good to 2.5%.

// The factor by which images of this camera are shrunk before all else.
inline int ShrinkOf(const PinholeCamera& camera) {
  return (camera.width_px + kWidestMatchedPx - 1) / kWidestMatchedPx;
}

// Depth times disparity.
inline double DisparityAtOneMetrePx(const Sensor& sensor) {
  const PinholeCamera& camera = sensor.right_camera.value();
  return camera.fx_px / ShrinkOf(camera) * sensor.T_left_right.translation().norm();
}

// How far its readings are sure enough to be surface.
inline double ReachM(const Sensor& sensor) {
  const double reach_m = DisparityAtOneMetrePx(sensor) / kLeastDisparityPx;
  return sensor.max_range_m > 0 ? std::min(reach_m, sensor.max_range_m) : reach_m;
}

// The noise to expect of a depth. It is 0 for every other kind of sensor.
inline float DepthSigmaM(const Sensor& sensor, float depth_m) {
  if (sensor.kind != SensorKind::kStereoCamera) return 0;
  return static_cast<float>(kDisparitySigmaPx * depth_m * depth_m / DisparityAtOneMetrePx(sensor));
}

}  // namespace revisit::stereo
