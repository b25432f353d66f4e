#pragma once

#include <vector>

#include "algorithms/detectors/priormap/clouds.h"

namespace revisit::priormap {

// How the later session observed one voxel.
struct Observation {
  uint32_t scans = 0;        // Those with a ray through it that ended on something.
  uint32_t blind_scans = 0;  // Those with a ray through it from a pixel without depth.
  float nearest_range_m = INFINITY;

  bool observed() const { return scans + blind_scans > 0; }
};

// The paper's step 3: casts the later session's rays through a grid, and tells how they observed
// each of these points of the prior. Only their voxels are kept. With `confirm`, a ray without
// depth stops at the global cloud, where the paper's goes through walls.
Result<std::vector<Observation>> ObservePrior(Clouds& clouds, const Indices& points,
                                              const Options& options, Progress& progress);

}  // namespace revisit::priormap
