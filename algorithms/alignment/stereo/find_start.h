#pragma once

#include <span>

#include "algorithms/alignment/stereo/local_clouds.h"

namespace revisit {

// A site's surface at two scales, and its up.
struct PriorMap {
  const PlaneMap& coarse;
  const PlaneMap& fine;
  Eigen::Vector3d up;
};

// Improves a rough pose of the first cloud, which may be off by half of `range_m` and 30 degrees
// about up. One local cloud may show nothing but ground, or only what has changed, so the first
// several are registered as one body, from several starts. `poses` are the odometry's, for all
// keyframes.
Eigen::Isometry3d FindStart(std::span<const LocalCloud> clouds,
                            std::span<const Eigen::Isometry3d> poses, const PoseBelief& rough,
                            double range_m, const PriorMap& map, const Progress& progress);

}  // namespace revisit
