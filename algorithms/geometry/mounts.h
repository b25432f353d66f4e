#pragma once

#include <Eigen/Geometry>
#include <numbers>

// The ways in which people state how a sensor is turned.
namespace revisit {

// A camera's optical frame on a body that has x forward and z up.
inline Eigen::Isometry3d OpticalMount() {
  return Eigen::Isometry3d(Eigen::Quaterniond(0.5, -0.5, 0.5, -0.5));
}

// As in ROS: about x, then about the fixed y, then about the fixed z.
inline Eigen::Matrix3d RollPitchYaw(const Eigen::Vector3d& degrees) {
  Eigen::Matrix3d turn = Eigen::Matrix3d::Identity();
  for (int axis = 0; axis < 3; ++axis) {
    turn = Eigen::AngleAxisd(degrees[axis] * std::numbers::pi / 180, Eigen::Vector3d::Unit(axis)) *
           turn;
  }
  return turn;
}

}  // namespace revisit
