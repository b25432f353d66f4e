#pragma once

#include <Eigen/Geometry>
#include <optional>

namespace revisit::checks {

// What was done to a recording's poses as they were read.
struct PoseReading {
  bool invert_poses = false;
  std::optional<Eigen::Isometry3d> T_body_sensor;  // Without it, the poses are the sensor's.

  // The sensor's pose in the world, from a pose as it was recorded.
  Eigen::Isometry3d SensorPose(const Eigen::Isometry3d& recorded) const {
    return (invert_poses ? recorded.inverse() : recorded) *
           T_body_sensor.value_or(Eigen::Isometry3d::Identity());
  }
};

}  // namespace revisit::checks
