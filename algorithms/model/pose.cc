#include "algorithms/model/pose.h"

#include <cmath>
#include <string>

namespace revisit {
namespace {

// Admits rotations printed with three decimals, and those that a tracker let drift a little.
constexpr double kRotationTolerance = 0.01;

// Beyond any frame on Earth, and small enough that a double still resolves a micrometre.
constexpr double kMaxPositionM = 1e9;

}  // namespace

Result<Eigen::Isometry3d> RigidPose(const Eigen::Matrix4d& matrix) {
  if (!matrix.allFinite()) return InvalidArgument("the pose has a value that is not finite");
  if ((matrix.row(3) - Eigen::RowVector4d::UnitW()).norm() > kRotationTolerance) {
    return InvalidArgument("the pose's last row is not 0 0 0 1; is the matrix transposed?");
  }
  const Eigen::Matrix3d rotation = matrix.topLeftCorner<3, 3>();
  const Eigen::Matrix3d error = rotation.transpose() * rotation - Eigen::Matrix3d::Identity();
  if (error.cwiseAbs().maxCoeff() > kRotationTolerance || rotation.determinant() < 0) {
    return InvalidArgument("the pose's matrix is not a rotation: it scales, shears or mirrors");
  }
  return RigidPose(matrix.topRightCorner<3, 1>(), Eigen::Quaterniond(rotation));
}

Result<Eigen::Isometry3d> RigidPose(const Eigen::Vector3d& position_m,
                                    const Eigen::Quaterniond& rotation) {
  if (!position_m.allFinite() || !rotation.coeffs().allFinite()) {
    return InvalidArgument("the pose has a value that is not finite");
  }
  if (position_m.norm() > kMaxPositionM) {
    return InvalidArgument("the pose's position is over 1e9 m from the origin");
  }
  if (std::abs(rotation.norm() - 1) > kRotationTolerance) {
    return InvalidArgument("the pose's quaternion has length " + std::to_string(rotation.norm()) +
                           ", not 1");
  }
  return Eigen::Isometry3d(Eigen::Translation3d(position_m) * rotation.normalized());
}

}  // namespace revisit
