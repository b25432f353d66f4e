#pragma once

#include <span>
#include <vector>

#include "algorithms/alignment/registration/gicp.h"

namespace revisit {

// The motion from one pose of a trajectory to the next, as odometry tells it.
struct OdometryStep {
  Eigen::Isometry3d T_from_to;
  double sigma_rad = 0;
  double sigma_m = 0;
};

// What a registration says of one pose: its cost as a function of a twist from `pose`.
struct PoseFix {
  size_t index = 0;
  Eigen::Isometry3d pose;
  PoseEvidence evidence;
};

// What a registration says of one pose as seen from another, as where a loop closes.
struct PoseLink {
  size_t from = 0;
  PoseFix to;  // In the frame of pose `from`.
};

// The poses that best fit the steps between them, the fixes (Lin et al., equation 6) and the links.
// A fix or a link that contradicts all else is outvoted. The search starts from `poses`.
std::vector<Eigen::Isometry3d> SolvePoseGraph(std::span<const Eigen::Isometry3d> poses,
                                              std::span<const OdometryStep> steps,
                                              std::span<const PoseFix> fixes,
                                              std::span<const PoseLink> links = {});

}  // namespace revisit
