#pragma once

#include <vector>

#include "algorithms/detectors/posterior/flips.h"

namespace revisit::posterior {

// Voxels that flipped together.
struct FlipCluster {
  ChangeKind kind = ChangeKind::kAdded;
  int before = 0;  // The epochs between which most of them did.
  int after = 0;
  float confidence = 0;
  std::vector<Eigen::Vector3f> points_m;  // One for each voxel.
};

// Joins flips that are near each other, of one kind, and could have happened at the same time. With
// check_surfaces only clear flips join, and then take in the others that touch them.
std::vector<FlipCluster> ClusterFlips(const History& history, const std::vector<Flip>& flips,
                                      const PosteriorOptions& options);

}  // namespace revisit::posterior
