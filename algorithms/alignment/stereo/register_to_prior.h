#pragma once

#include <string>
#include <vector>

#include "algorithms/alignment/stereo/find_start.h"

namespace revisit {

struct PriorFit {
  std::vector<Eigen::Isometry3d> poses;
  double residual_m = 0;
  std::vector<std::string> warnings;
};

// Puts a stereo camera's keyframes on a prior map, after Lin et al. (2022). Local clouds are
// registered one after another, each from where odometry leads from the last. Those that pass three
// gates are fused with the odometry. `start` has the odometry's poses, roughly in the map's frame.
// Its first pose may be as far off as FindStart() allows.
Result<PriorFit> RegisterToPrior(const SampledSession& keyframes,
                                 const std::vector<Eigen::Isometry3d>& start, const PriorMap& map,
                                 Progress& progress);

}  // namespace revisit
