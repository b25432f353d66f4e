#pragma once

#include <span>

#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"

namespace revisit {

// Refines the poses of `session` and sets its alignment. `placed` holds the site's aligned
// sessions, oldest first; with none, this session founds the site's frame. Only those near the
// session are read. A session that does not fit where its frame puts it is searched for: see
// docs/alignment.md. Fails with kFailedPrecondition or kInvalidArgument if the session cannot be
// placed, and says why. The result depends on nothing but the arguments.
Status AlignToSite(Session& session, std::span<Session* const> placed, Progress& progress);

}  // namespace revisit
