#pragma once

#include <Eigen/Geometry>
#include <cstdint>
#include <optional>

#include "algorithms/stereo/rectifier.h"

namespace revisit::stereo {

// Where one feature appears in one rectified pair.
struct Sighting {
  uint32_t id = 0;
  Eigen::Vector2f pixel;  // In the left image.
  std::optional<float> disparity_px;
};

// A point by its direction and inverse depth from a fixed viewpoint, which serves out to infinity.
struct Landmark {
  Landmark(const Rig& rig, const Eigen::Isometry3d& T_world_rig, const Sighting& first);

  // The point in the frame of a rig, times its inverse depth from the viewpoint.
  Eigen::Vector3d RayFrom(const Eigen::Isometry3d& T_world_rig, const double* at) const {
    return T_world_rig.linear().transpose() *
           (T_world_viewpoint.linear() * Eigen::Vector3d(at[0], at[1], 1) +
            at[2] * (T_world_viewpoint.translation() - T_world_rig.translation()));
  }
  Eigen::Vector3d RayFrom(const Eigen::Isometry3d& T_world_rig) const {
    return RayFrom(T_world_rig, values.data());
  }

  Eigen::Isometry3d T_world_viewpoint;
  Eigen::Vector3d values;  // x / z, y / z and 1 / z.
};

// How far a landmark appears from its sighting: across, down, and in disparity.
struct Reprojection {
  Eigen::Vector3d error;  // In standard deviations.
  // By a turn of the rig in its own frame, then a shift in the world.
  Eigen::Matrix<double, 3, 6> by_pose;
  Eigen::Matrix3d by_landmark;
};

// `at` stands in for the landmark's values. One behind the rig has a large error and no slope.
Reprojection Reproject(const Rig& rig, const Eigen::Isometry3d& T_world_rig,
                       const Landmark& landmark, const double* at, const Sighting& sighting);

// A sighting with a larger error is of something else, or of something that moves.
inline constexpr double kOutlierSigmas = 5;

}  // namespace revisit::stereo
