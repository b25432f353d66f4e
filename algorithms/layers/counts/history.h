#pragma once

#include <span>
#include <vector>

#include "algorithms/layers/counts/posterior_options.h"
#include "algorithms/layers/volume/lattice.h"
#include "algorithms/pipeline/progress.h"

namespace revisit::posterior {

struct Epoch {
  int session = 0;
  int scan = -1;  // If epochs are scans.
};

struct VoxelHistory {
  Eigen::Vector3f point_m = Eigen::Vector3f::Zero();  // The mean of its hits, about the origin.
  Timeline timeline;
  Period in_first_session;
  Period in_later_sessions;
};

// The periods between breakpoints of each voxel in which a ray ever ended. The rest were free
// throughout, as far as anyone saw.
struct History {
  Lattice lattice;
  std::vector<Epoch> epochs;
  VoxelGrid<VoxelHistory> voxels;
};

// Takes aligned sessions in the order of time. Only one session's counts are in memory at once.
Result<History> TraceHistory(std::span<Session* const> sessions, const PosteriorOptions& options,
                             Progress& progress);

}  // namespace revisit::posterior
