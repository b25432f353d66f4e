#include "algorithms/geometry/inertial/preintegration.h"

#include "algorithms/geometry/inertial/imu_log.h"
#include "algorithms/geometry/rotation.h"
#include "algorithms/geometry/statistics.h"

namespace revisit {

Preintegration::Preintegration(std::span<const ImuReading> readings, const InertialState& start,
                               const MountedImu& imu)
    : biases_(start.tail<6>()) {
  for (size_t i = 1; i < readings.size(); ++i) Add(readings[i - 1], readings[i], imu);
  whitening_ = covariance_.llt().matrixL().solve(Matrix9d::Identity());
  walk_sigmas_ =
      std::sqrt(duration_s_) * Eigen::Vector2d(imu.gyro_random_walk, imu.accelerometer_random_walk);
}

void Preintegration::Add(const ImuReading& from, const ImuReading& to, const MountedImu& imu) {
  const double dt = SecondsBetween(from.time_ns, to.time_ns);
  if (dt <= 0) return;
  const Eigen::Vector3d turn_rad =
      dt * ((from.angular_velocity_rad_s + to.angular_velocity_rad_s) / 2 - biases_.head<3>());
  const Eigen::Matrix3d step = RotationOfTurn(turn_rad);
  // The mean of both ends, in the frame at the start of this step.
  const Eigen::Vector3d force = (from.acceleration_m_s2 - biases_.tail<3>() +
                                 step * (to.acceleration_m_s2 - biases_.tail<3>())) /
                                2;

  Matrix9d carry = Matrix9d::Identity();
  carry.block<3, 3>(0, 0) = step.transpose();
  carry.block<3, 3>(3, 0) = -dt * rotation_ * CrossMatrix(force);
  carry.block<3, 3>(6, 0) = dt / 2 * carry.block<3, 3>(3, 0);
  carry.block<3, 3>(6, 3).diagonal().setConstant(dt);
  Eigen::Matrix<double, 9, 6> by_readings = Eigen::Matrix<double, 9, 6>::Zero();
  by_readings.block<3, 3>(0, 0) = dt * (Eigen::Matrix3d::Identity() - CrossMatrix(turn_rad) / 2);
  by_readings.block<3, 3>(3, 3) = dt * rotation_;
  by_readings.block<3, 3>(6, 3) = dt * dt / 2 * rotation_;
  by_biases_ = carry.lazyProduct(by_biases_).eval() - by_readings;
  by_readings.leftCols<3>() *= imu.gyro_noise_density / std::sqrt(dt);
  by_readings.rightCols<3>() *= imu.accelerometer_noise_density / std::sqrt(dt);
  const Matrix9d carried = carry.lazyProduct(covariance_);
  covariance_ =
      carried.lazyProduct(carry.transpose()) + by_readings.lazyProduct(by_readings.transpose());

  position_m_ += dt * velocity_m_s_ + dt * dt / 2 * rotation_ * force;
  velocity_m_s_ += dt * rotation_ * force;
  rotation_ *= step;
  duration_s_ += dt;
}

void Preintegration::Advance(Eigen::Isometry3d& T_world_imu, InertialState& state) const {
  const Eigen::Vector3d fall_m_s(0, 0, -kGravityMS2 * duration_s_);
  const Eigen::Matrix<double, 9, 1> fix = by_biases_ * (state.tail<6>() - biases_);
  const Eigen::Matrix3d start = T_world_imu.linear();
  T_world_imu.translation() +=
      duration_s_ * (state.head<3>() + fall_m_s / 2) + start * (position_m_ + fix.tail<3>());
  state.head<3>() += fall_m_s + start * (velocity_m_s_ + fix.segment<3>(3));
  T_world_imu.linear() = start * rotation_ * RotationOfTurn(fix.head<3>());
}

Eigen::Matrix<double, 15, 1> Preintegration::Error(const Eigen::Isometry3d& from,
                                                   const InertialState& from_state,
                                                   const Eigen::Isometry3d& to,
                                                   const InertialState& to_state) const {
  Eigen::Isometry3d expected = from;
  InertialState state = from_state;
  Advance(expected, state);
  const InertialState change = to_state - state;
  Eigen::Matrix<double, 9, 1> miss;
  miss << TurnOfRotation(expected.linear().transpose() * to.linear()),
      from.linear().transpose() * change.head<3>(),
      from.linear().transpose() * (to.translation() - expected.translation());
  Eigen::Matrix<double, 15, 1> error;
  error << whitening_ * miss, change.segment<3>(3) / walk_sigmas_[0],
      change.tail<3>() / walk_sigmas_[1];
  return error;
}

}  // namespace revisit
