#pragma once

#include "algorithms/geometry/clusters.h"
#include "algorithms/site/history/archive.h"

namespace revisit::history {

// A place where an earlier session had the last word, and a later one's imprint says the opposite.
struct Dissent {
  uint32_t member = 0;  // The earlier one.
  size_t voxels = 0;
  Eigen::AlignedBox3d box_m;
};

// Where a detector would find something between a member and `earlier`, which has the newest first.
// The largest come first. What is flat is left out: a plate seen edge-on fits between two rays.
Result<std::vector<Dissent>> FindDissent(Archive& archive, size_t index, const Indices& earlier);

}  // namespace revisit::history
