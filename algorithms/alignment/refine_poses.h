#pragma once

#include <vector>

#include "algorithms/alignment/registration/pose_chain.h"
#include "algorithms/alignment/scan_samples.h"
#include "algorithms/geometry/plane_map.h"
#include "algorithms/pipeline/progress.h"

namespace revisit {

// One round of robust point-to-plane alignment.
struct RefineRound {
  int iterations = 0;
  size_t samples_per_scan = 0;
  float tolerance_m = 0;  // A point this far from its plane counts a quarter.
  double stiffness = 0;   // See PoseChain::Step().
};

// Moves the scans of `chain` onto `map`. Samples that it lacks are matched to `fallback`, if given.
// Returns the spread of the samples about the planes of `map`, in metres.
Result<double> RefinePoses(const std::vector<ScanSamples>& samples, const PlaneMap& map,
                           const PlaneMap* fallback, const RefineRound& round, PoseChain& chain,
                           const Progress& progress);

}  // namespace revisit
