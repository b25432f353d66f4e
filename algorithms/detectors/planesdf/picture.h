#pragma once

#include <string>

#include "algorithms/detectors/planesdf/side.h"
#include "algorithms/model/change_set.h"

namespace revisit::planesdf {

// A PNG of one of the earlier session's planes: its height map, the later session's, and the change
// mask. `forwards` runs from the earlier session. `changes` are those on this plane.
Result<std::string> DrawPlane(const Direction& forwards, size_t plane,
                              const std::vector<Change>& changes);

}  // namespace revisit::planesdf
