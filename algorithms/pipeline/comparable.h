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

// Fails unless one session looked at some of what the other saw. How much differs does not matter:
// whether the poses are right was settled by alignment.
Status CheckComparable(const SurfaceTally& before, const SurfaceTally& after);

// Sets the share of the earlier surface that was judged, and warns if it is small.
void SetCoverage(const SurfaceTally& before, std::string_view after, ChangeSet& result);

}  // namespace revisit
