#pragma once

#include <vector>

#include "algorithms/layers/volume/lattice.h"
#include "algorithms/model/change_set.h"

namespace revisit {

// What another session's volume says of one session's surface, point by point.
struct Overlap {
  size_t shared = 0;
  size_t contradicted = 0;                  // It saw free space there.
  std::vector<Eigen::Vector3f> unjudged_m;  // About the lattice's origin.
};

// Fills in the coverage, the surface that was not judged, and the warning on them. Fails unless the
// two sessions saw some of the same surface and mostly agree about it.
Status DescribeOverlap(const Session& before, const Overlap& of_before, const Session& after,
                       const Overlap& of_after, const Lattice& lattice, ChangeSet& result);

}  // namespace revisit
