#pragma once

#include "algorithms/alignment/sampled_session.h"

namespace revisit {

// Mends the poses of a session that contradicts itself, as one does that drifted or jumped. Its
// stretches are registered to their neighbours in time and in space, and a pose graph weighs that
// against the given motion. The poses are replaced only if the scans then agree clearly better.
// A site takes up a small drift by itself, so with one it needs more before this is tried.
Status CloseLoops(SampledSession& sampled, bool has_site, Progress& progress);

}  // namespace revisit
