#pragma once

#include <Eigen/Geometry>
#include <span>

#include "algorithms/model/scan.h"
#include "algorithms/model/sensor.h"

namespace revisit {

inline constexpr double kGravityMS2 = 9.81;  // Along the world's -z.

// The IMU's velocity in the world, the gyroscope's bias and the accelerometer's.
using InertialState = Eigen::Matrix<double, 9, 1>;

// An IMU's readings summed into one relative motion, which holds whatever the state at its start,
// and follows small changes of the biases to first order (Forster et al. 2017).
class Preintegration {
 public:
  // Needs two readings or more. Only the biases of `start` are used.
  Preintegration(std::span<const ImuReading> readings, const InertialState& start,
                 const MountedImu& imu);

  double duration_s() const { return duration_s_; }

  // Moves the IMU's pose in the world and its state from the first reading to the last.
  void Advance(Eigen::Isometry3d& T_world_imu, InertialState& state) const;

  // How far an end lies from where Advance() puts it, in standard deviations: the rotation, the
  // velocity, the position, and the two biases.
  Eigen::Matrix<double, 15, 1> Error(const Eigen::Isometry3d& from, const InertialState& from_state,
                                     const Eigen::Isometry3d& to,
                                     const InertialState& to_state) const;

 private:
  using Matrix9d = Eigen::Matrix<double, 9, 9>;

  void Add(const ImuReading& from, const ImuReading& to, const MountedImu& imu);

  Eigen::Matrix<double, 6, 1> biases_;
  double duration_s_ = 0;
  Eigen::Matrix3d rotation_ = Eigen::Matrix3d::Identity();
  Eigen::Vector3d velocity_m_s_ = Eigen::Vector3d::Zero();
  Eigen::Vector3d position_m_ = Eigen::Vector3d::Zero();

  // Of the three above, in that order.
  Eigen::Matrix<double, 9, 6> by_biases_ = Eigen::Matrix<double, 9, 6>::Zero();
  Matrix9d covariance_ = 1e-12 * Matrix9d::Identity();
  Matrix9d whitening_;
  Eigen::Vector2d walk_sigmas_;
};

}  // namespace revisit
