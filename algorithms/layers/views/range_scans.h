#pragma once

#include <memory>

#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"

namespace revisit {

// A session's scans with ranges: its own, but for a stereo camera's pairs, which become depth as
// Session::scans_with_depth gives it. That depth is built if it is missing.
Result<std::shared_ptr<const ScanSource>> RangeScansOf(Session& session, Progress& progress);

}  // namespace revisit
