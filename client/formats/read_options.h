#pragma once

#include <Eigen/Geometry>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/alignment/checks/pose_reading.h"
#include "algorithms/geometry/mounts.h"
#include "client/formats/cameras/calibration.h"
#include "client/formats/poses/trajectory.h"

namespace revisit::formats {

// What cannot be known from the files. Each field overrides what the layout would assume.
struct ReadOptions {
  std::optional<double> depth_units_per_m;
  std::optional<Calibration> camera;

  std::optional<std::filesystem::path> poses;
  std::optional<QuaternionOrder> quaternion_order;  // Of the pose file.
  bool invert_poses = false;                        // They take the world into the body.
  std::optional<Eigen::Isometry3d> T_body_sensor;   // Without it, the poses are the sensor's.
  std::optional<bool> points_in_world;
  bool fixed_sensor = false;  // It has no poses, since it never moved.
  bool trust_poses = false;   // Do not check them against the scans.

  // Keeps the scans from `from_s` up to but not including `to_s`, counted from the first scan.
  std::optional<double> from_s;
  std::optional<double> to_s;

  // For bags.
  std::vector<std::string> topics;
  std::optional<std::string> pose_topic;
  std::optional<std::string> world_frame;
  std::optional<bool> deskew;  // Whether to correct the motion within each sweep.

  checks::PoseReading pose_reading() const { return {invert_poses, T_body_sensor}; }
  Eigen::Isometry3d SensorPose(const Eigen::Isometry3d& recorded) const {
    return pose_reading().SensorPose(recorded);
  }
};

}  // namespace revisit::formats
