#include "algorithms/alignment/registration/pose_chain.h"

#include <Eigen/Cholesky>

#include "algorithms/geometry/rotation.h"

namespace revisit {
namespace {

// In points, shared by the whole chain. It holds what no scan constrains at its given value.
constexpr double kHoldWeight = 3;
constexpr double kLockWeight = 1e6;

// Turns the twist of a scan into that of another, `offset_m` away, which moves rigidly with it.
TwistMatrix Carry(const Eigen::Vector3d& offset_m) {
  TwistMatrix carry = TwistMatrix::Identity();
  for (int axis = 0; axis < 3; ++axis) {
    carry.block<3, 1>(3, axis) = Eigen::Vector3d::Unit(axis).cross(offset_m);
  }
  return carry;
}

void Apply(const Twist& twist, Eigen::Isometry3d& pose) {
  pose.linear() = RotationOfTurn(twist.head<3>()) * pose.linear();
  pose.translation() += twist.tail<3>();
}

}  // namespace

Twist TwistBetween(const Eigen::Isometry3d& from, const Eigen::Isometry3d& to) {
  Twist twist;
  twist << TurnOfRotation(to.linear() * from.linear().transpose()),
      to.translation() - from.translation();
  return twist;
}

PoseChain::PoseChain(std::vector<Eigen::Isometry3d> given, double lever_m,
                     const std::optional<Eigen::Vector3f>& planar_axis)
    : given_(std::move(given)), poses_(given_), lever_m_(lever_m) {
  if (!planar_axis) return;
  const Eigen::Matrix3d along = (*planar_axis * planar_axis->transpose()).cast<double>();
  locked_.topLeftCorner<3, 3>() = Eigen::Matrix3d::Identity() - along;
  locked_.bottomRightCorner<3, 3>() = along;
}

Twist PoseChain::CorrectionOf(size_t scan) const {
  return TwistBetween(given_[scan], poses_[scan]);
}

double PoseChain::Step(const std::vector<PoseEvidence>& evidence, double stiffness) {
  const size_t count = poses_.size();
  Twist metres_per_unit = Twist::Ones();
  metres_per_unit.head<3>().setConstant(lever_m_);
  const TwistMatrix metric = metres_per_unit.cwiseAbs2().asDiagonal();
  const TwistMatrix hold =
      kHoldWeight / count * metric +
      kLockWeight * metres_per_unit.asDiagonal() * locked_ * metres_per_unit.asDiagonal();

  // The normal equations are block tridiagonal. `below[i]` couples scan i to scan i - 1.
  std::vector<PoseEvidence> rows = evidence;
  std::vector<TwistMatrix> below(count);
  for (size_t i = 0; i < count; ++i) {
    rows[i].hessian += hold;
    rows[i].gradient += hold * CorrectionOf(i);
    if (i == 0) continue;
    const TwistMatrix tie = stiffness * metric;
    const TwistMatrix carry = Carry(poses_[i].translation() - poses_[i - 1].translation());
    const Twist strain =
        TwistBetween(poses_[i - 1] * given_[i - 1].inverse() * given_[i], poses_[i]);
    below[i] = -tie * carry;
    rows[i].hessian += tie;
    rows[i].gradient += tie * strain;
    rows[i - 1].hessian -= carry.transpose() * below[i];
    rows[i - 1].gradient += below[i].transpose() * strain;
  }

  std::vector<TwistMatrix> inverse(count);
  for (size_t i = 0; i < count; ++i) {
    if (i > 0) {
      const TwistMatrix factor = below[i] * inverse[i - 1];
      rows[i].hessian -= factor * below[i].transpose();
      rows[i].gradient -= factor * rows[i - 1].gradient;
    }
    inverse[i] = rows[i].hessian.llt().solve(TwistMatrix::Identity());
  }
  double largest_m = 0;
  Twist step = Twist::Zero();
  for (size_t i = count; i-- > 0;) {
    if (i + 1 < count) rows[i].gradient += below[i + 1].transpose() * step;
    step = -inverse[i] * rows[i].gradient;
    Apply(step, poses_[i]);
    largest_m = std::max(largest_m, step.cwiseProduct(metres_per_unit).norm());
  }
  return largest_m;
}

void PoseChain::KeepGivenFrame() {
  Twist mean = Twist::Zero();
  Eigen::Vector3d middle_m = Eigen::Vector3d::Zero();
  for (size_t i = 0; i < poses_.size(); ++i) {
    mean += CorrectionOf(i) / poses_.size();
    middle_m += poses_[i].translation() / poses_.size();
  }
  for (Eigen::Isometry3d& pose : poses_) Apply(-Carry(pose.translation() - middle_m) * mean, pose);
}

}  // namespace revisit
