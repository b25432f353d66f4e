#pragma once

#include <vector>

#include "algorithms/alignment/pose_graph.h"
#include "algorithms/alignment/sampled_session.h"

namespace revisit {

// Consecutive scans that are too close together to have drifted apart, as one rigid body. All is in
// the frame of its first scan.
struct Stretch {
  size_t first_scan = 0;
  size_t end_scan = 0;
  std::vector<GicpPoint> cloud;
  Eigen::Vector3d middle_m = Eigen::Vector3d::Zero();  // Of the cloud.
  std::vector<PlaneMap> maps;                          // From coarse to fine.
};

// Cuts a session into stretches. A jump of the poses always starts a new one.
Result<std::vector<Stretch>> CutIntoStretches(const SampledSession& sampled, Progress& progress);

// Registers one stretch to another, from the best of some guesses at T_target_moving. The fix has
// no index yet. Nothing if the two share too little.
std::optional<PoseFix> RegisterStretch(const SampledSession& sampled, const Stretch& moving,
                                       const Stretch& target,
                                       std::span<const Eigen::Isometry3d> guesses);

}  // namespace revisit
