#pragma once

#include <Eigen/Geometry>

namespace revisit {

// Whether a level map can keep the site's own x and y.
inline bool HasZUp(const Eigen::Vector3d& up) { return up.z() > 0.985; }

// Takes the site's frame into that of a level map: as it is if z is up to within 10 degrees, and
// otherwise by the least turn that makes it so.
inline Eigen::Matrix3d LevelMapFromSite(const Eigen::Vector3d& up) {
  if (HasZUp(up)) return Eigen::Matrix3d::Identity();
  const Eigen::Vector3d axis = up.cross(Eigen::Vector3d::UnitZ());
  return Eigen::AngleAxisd(std::atan2(axis.norm(), up.z()),
                           axis.norm() > 1e-9 ? axis.normalized() : Eigen::Vector3d::UnitX())
      .toRotationMatrix();
}

}  // namespace revisit
