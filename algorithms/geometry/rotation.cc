#include "algorithms/geometry/rotation.h"

namespace revisit {

Eigen::Matrix3d RotationOfTurn(const Eigen::Vector3d& turn_rad) {
  return Eigen::AngleAxisd(turn_rad.norm(), turn_rad.normalized()).toRotationMatrix();
}

Eigen::Vector3d TurnOfRotation(const Eigen::Matrix3d& rotation) {
  const Eigen::AngleAxisd turn(rotation);
  return turn.angle() * turn.axis();
}

Eigen::Isometry3d BlendPoses(const Eigen::Isometry3d& from, const Eigen::Isometry3d& to,
                             double share) {
  Eigen::Isometry3d blend = from;
  blend.linear() *= RotationOfTurn(share * TurnOfRotation(from.linear().transpose() * to.linear()));
  blend.translation() += share * (to.translation() - from.translation());
  return blend;
}

// The quaternion removes the rounding that a chain of products would otherwise compound.
PoseBlock::PoseBlock(const Eigen::Isometry3d& pose)
    : reference(Eigen::Quaterniond(pose.linear()).normalized()) {
  values << 0, 0, 0, pose.translation();
}

Eigen::Isometry3d PoseBlock::At(const double* other_values) const {
  const double* const v = other_values;
  Eigen::Isometry3d pose(Eigen::Translation3d(v[3], v[4], v[5]));
  pose.linear() = reference * Eigen::Quaterniond(2, v[0], v[1], v[2]).normalized().matrix();
  return pose;
}

}  // namespace revisit
