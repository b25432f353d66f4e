#pragma once

#include <Eigen/Geometry>
#include <cmath>

namespace revisit::planesdf {

// A normal within 10 degrees of up, or of level, belongs to a horizontal or a vertical plane.
inline bool IsLevel(const Eigen::Vector3f& normal, const Eigen::Vector3f& up) {
  return std::abs(normal.dot(up)) > 0.985f;
}
inline bool IsUpright(const Eigen::Vector3f& normal, const Eigen::Vector3f& up) {
  return std::abs(normal.dot(up)) < 0.174f;
}

// A bounded plane. The z of its frame points to the side that it was seen from.
struct Plane {
  Eigen::Isometry3d T_site_plane = Eigen::Isometry3d::Identity();
  Eigen::Vector2f size_m = Eigen::Vector2f::Zero();  // Its rectangle, from the frame's origin.
  float area_m2 = 0;                                 // How much of it was seen.

  Eigen::Vector3d Normal() const { return T_site_plane.linear().col(2); }
  Eigen::Vector3d CenterM() const {
    return T_site_plane * Eigen::Vector3d(size_m.x() / 2, size_m.y() / 2, 0);
  }
};

}  // namespace revisit::planesdf
