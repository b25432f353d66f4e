#pragma once

#include <vector>

#include "algorithms/detectors/priormap/clouds.h"
#include "algorithms/model/change_set.h"

namespace revisit::priormap {

// A point of one cloud that is far from the other.
struct Candidate {
  uint32_t point = 0;
  float threshold_m = 0;     // That it is beyond.
  bool against_sky = false;  // Several scans looked through it, and saw nothing within reach.
};

// Groups one side's candidates into changes. `kind` is kAdded or kRemoved. With `confirm`, a change
// needs a core that the other session surely would have seen, and did not.
Result<std::vector<Change>> ToChanges(ChangeKind kind, const std::vector<Candidate>& candidates,
                                      Clouds& clouds, const Options& options, Progress& progress);

}  // namespace revisit::priormap
