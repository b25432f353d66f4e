#pragma once

#include <optional>

#include "algorithms/model/change_set.h"
#include "algorithms/pipeline/session.h"

// Outdoors a lidar's cell is set by what it sees from afar, and is too coarse for what it saw well,
// near its path. That part is compared a second time, in finer cells.
namespace revisit::sightline {

// The session with only its near returns, in finer cells. Nothing if its cells are fine enough.
Result<std::optional<Session>> CloseUpOf(Session& session);

// Adds those of the close-up's changes that were too small to be found in cells of `cell_m`.
void AddSmallChanges(std::vector<Change> close_up, float cell_m, std::vector<Change>& changes);

}  // namespace revisit::sightline
