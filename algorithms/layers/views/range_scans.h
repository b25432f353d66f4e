#pragma once

#include <memory>

#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/visit.h"

namespace revisit {

// A visit's scans with ranges: its own, but for a stereo camera's pairs, which become depth as
// Visit::scans_with_depth gives it. That depth is built if it is missing.
Result<std::shared_ptr<const ScanSource>> RangeScansOf(Visit& visit, Progress& progress);

}  // namespace revisit
