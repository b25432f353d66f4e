#pragma once

#include <span>

#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/visit.h"

namespace revisit {

// Refines the poses of `visit` and sets its alignment. `placed` holds the site's aligned visits,
// oldest first; with none, this visit founds the site's frame. Only those near the visit are read.
// A visit that does not fit where its frame puts it is searched for: see docs/alignment.md.
// Fails with kFailedPrecondition or kInvalidArgument if the visit cannot be placed, and says why.
// The result depends on nothing but the arguments.
Status AlignToSite(Visit& visit, std::span<Visit* const> placed, Progress& progress);

}  // namespace revisit
