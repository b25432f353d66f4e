#pragma once

#include <vector>

#include "algorithms/detectors/planesdf/oriented_surface.h"
#include "algorithms/geometry/clusters.h"
#include "algorithms/geometry/point_index.h"

namespace revisit::planesdf {

// A plane, and the patches of the surface that lie on it.
struct Region {
  LocalPlane plane;
  Indices patches;
};

// How well a patch must fit a plane to belong to it.
struct Fit {
  float tolerance_m;
  float cosine;
};

// Shares a surface's flat patches out among regions. Each goes to the first that claims it.
class PatchPool {
 public:
  explicit PatchPool(const OrientedSurface& surface);

  // Makes a region of each connected piece of surface on an unbounded plane.
  void ClaimAlong(const LocalPlane& plane, const Fit& fit);

  // Clusters what is left: grows a region from each patch in turn, the flattest first.
  void Cluster(const Fit& fit, bool only_facing_up);

  const std::vector<Region>& regions() const { return regions_; }

 private:
  bool Fits(uint32_t patch, const LocalPlane& plane, const Fit& fit) const;
  // Grows a region, refitting its plane as it goes, and keeps it if it is large and level or
  // upright. Either way, its patches seed no other in this pass.
  void GrowFrom(uint32_t seed, LocalPlane plane, const Fit& fit);

  const OrientedSurface& surface_;
  Indices flattest_first_;
  PointIndex index_;
  std::vector<bool> taken_;
  std::vector<bool> tried_;
  std::vector<Region> regions_;
};

}  // namespace revisit::planesdf
