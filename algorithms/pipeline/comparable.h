#pragma once

#include <string_view>

#include "algorithms/model/change_set.h"
#include "algorithms/model/status.h"

namespace revisit {

// What the other session said of one session's surface, in points or cells.
struct SurfaceTally {
  std::string_view session;
  size_t shared = 0;
  size_t contradicted = 0;  // It saw free space there.
  size_t whole = 0;
};

// Fails unless the two sessions saw some of the same surface, and mostly agree about it.
Status CheckComparable(const SurfaceTally& before, const SurfaceTally& after);

// Sets the share of the earlier surface that was judged, and warns if it is small.
void SetCoverage(const SurfaceTally& before, std::string_view after, ChangeSet& result);

}  // namespace revisit
