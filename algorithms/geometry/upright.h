#pragma once

#include <Eigen/Geometry>

namespace revisit {

// A rotation into a frame whose z is `up`. Its rows are that frame's axes.
inline Eigen::Matrix3f UprightAxes(const Eigen::Vector3f& up) {
  const Eigen::Vector3f across = up.unitOrthogonal();
  Eigen::Matrix3f axes;
  axes << across.transpose(), up.cross(across).transpose(), up.transpose();
  return axes;
}

}  // namespace revisit
