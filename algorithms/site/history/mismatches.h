#pragma once

#include "algorithms/geometry/clusters.h"
#include "algorithms/site/history/session_series.h"

namespace revisit::history {

// A place that an earlier session was the last to see, and where a later one's seen space says the
// opposite.
struct Mismatch {
  uint32_t member = 0;  // The earlier one.
  size_t voxels = 0;
  Eigen::AlignedBox3d box_m;
};

// Where a detector would find something between a member and `earlier`, which has the newest first.
// The largest come first. What is flat is left out: a plate seen edge-on fits between two rays.
Result<std::vector<Mismatch>> FindMismatches(SessionSeries& series, size_t index,
                                             const Indices& earlier);

}  // namespace revisit::history
