#pragma once

#include "algorithms/layers/surface/surface.h"
#include "algorithms/site/history/seen_space.h"

namespace revisit::history {

struct SortedSpace {
  BlockGrid<Space> spaces;
  std::vector<Eigen::Vector3f> lasting_m;  // One point from each voxel of surface.
};

// Says of each voxel what an aligned session saw there. `surface` is about the lattice's origin.
Result<SortedSpace> SortSpace(Session& session, const Surface& surface, const Lattice& lattice,
                              Progress& progress);

}  // namespace revisit::history
