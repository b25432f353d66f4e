#pragma once

#include <Eigen/Geometry>
#include <limits>

#include "algorithms/simulation/scene.h"

namespace revisit::simulation {

inline constexpr float kNoHit = std::numeric_limits<float>::infinity();

// One part, placed in the world and made ready for rays.
class Solid {
 public:
  Solid(const Part& part, const Eigen::Isometry3d& T_world_object, int object);

  int object() const { return object_; }
  const Eigen::AlignedBox3f& bounds_m() const { return bounds_m_; }

  // How far along the ray it enters, or kNoHit. A ray that starts inside passes out unhindered.
  float Enter(const Eigen::Vector3f& origin_m, const Eigen::Vector3f& direction) const;

  // At a point of its surface: the outward normal, and the unlit colour from 0 to 255.
  Eigen::Vector3f NormalAt(const Eigen::Vector3f& point_m) const;
  Eigen::Array3f ColourAt(const Eigen::Vector3f& point_m) const;

 private:
  Shape shape_;
  int object_;
  Material material_;
  Eigen::Vector3f centre_m_;
  Eigen::Vector3f half_size_m_;
  Eigen::Matrix3f unit_from_world_;  // Into the frame in which the solid spans -1 to 1.
  Eigen::AlignedBox3f bounds_m_;
};

}  // namespace revisit::simulation
