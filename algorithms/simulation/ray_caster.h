#pragma once

#include <Eigen/Geometry>
#include <span>
#include <vector>

#include "algorithms/simulation/scene.h"
#include "algorithms/simulation/solid.h"

namespace revisit::simulation {

struct Hit {
  const Solid* solid = nullptr;  // Null if the ray met nothing. Its object() indexes the objects.
  float range_m = kNoHit;
};

// Casts rays from one point through a hierarchy of bounding boxes. It is cheap enough to build
// for each scan, and is then safe to use from many threads.
class RayCaster {
 public:
  RayCaster(std::span<const Object> objects, const Eigen::Vector3f& origin_m);

  const Eigen::Vector3f& origin_m() const { return origin_m_; }

  // The first surface along a direction of unit length.
  Hit Cast(const Eigen::Vector3f& direction) const;

 private:
  // Nodes lie in depth-first order with the nearer child first, so a walk needs no stack.
  struct Node {
    Eigen::Array4f low_m;  // Relative to the origin. The fourth lane repeats the third.
    Eigen::Array4f high_m;
    int skip = 0;    // The node that follows this one's subtree.
    int solid = -1;  // Set in a leaf.
  };

  void Build(std::span<Solid> solids);

  Eigen::Vector3f origin_m_;
  std::vector<Solid> solids_;
  std::vector<Node> nodes_;
};

}  // namespace revisit::simulation
