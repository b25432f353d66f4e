#pragma once

#include <Eigen/Geometry>

namespace revisit {

// The matrix that crosses `v` with what it multiplies.
inline Eigen::Matrix3d CrossMatrix(const Eigen::Vector3d& v) {
  Eigen::Matrix3d cross;
  cross << 0, -v.z(), v.y(), v.z(), 0, -v.x(), -v.y(), v.x(), 0;
  return cross;
}

// Between a rotation and its axis times its angle.
Eigen::Matrix3d RotationOfTurn(const Eigen::Vector3d& turn_rad);
Eigen::Vector3d TurnOfRotation(const Eigen::Matrix3d& rotation);

// The pose that lies `share` of the way from one to the other. The share may exceed 1.
Eigen::Isometry3d BlendPoses(const Eigen::Isometry3d& from, const Eigen::Isometry3d& to,
                             double share);

// A pose as six plain numbers for a solver: a turn from a fixed reference, in the pose's own frame,
// and the position. The turn is twice the tangent of half the angle, which needs no trigonometry.
struct PoseBlock {
  explicit PoseBlock(const Eigen::Isometry3d& pose);

  Eigen::Isometry3d At(const double* other_values) const;
  Eigen::Isometry3d pose() const { return At(values.data()); }

  Eigen::Matrix3d reference;
  Eigen::Matrix<double, 6, 1> values;
};

}  // namespace revisit
