#pragma once

#include <span>

#include "algorithms/geometry/clusters.h"
#include "algorithms/site/history/session_series.h"

// Which earlier sessions a session is held against. There are only a few, however long the history.
namespace revisit::history {

// The latest that saw much of what it saw, one for each other robot. Failing those, its own
// robot's.
Result<Indices> ChoosePeers(SessionSeries& series, size_t index);

// Those among `earlier`, which ascend, that were the last to see some part of what it saw. Together
// they are what the site was known to look like there. For a session with colour, so are the last
// to see it in colour.
Result<Indices> ChooseReferences(SessionSeries& series, size_t index,
                                 std::span<const uint32_t> earlier);

}  // namespace revisit::history
