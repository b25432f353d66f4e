#pragma once

#include <algorithm>
#include <cstdint>

#include "algorithms/geometry/block_grid.h"

namespace revisit::posterior {

inline constexpr int kPathUnitsPerVoxel = 256;

// What rays did in one voxel. Whole numbers sum alike in any order. They stop at their type's
// limit.
struct Counts {
  uint32_t hits = 0;    // H: rays that ended in it.
  uint32_t passes = 0;  // H + M: rays that entered it.
  uint32_t path = 0;    // R: the distance that all of them went in it, in path units.

  Counts& operator+=(const Counts& other) {
    const auto add = [](uint32_t& sum, uint64_t more) {
      sum = std::min<uint64_t>(sum + more, UINT32_MAX);
    };
    add(hits, other.hits);
    add(passes, other.passes);
    add(path, other.path);
    return *this;
  }

  // The share of rays that ended in it, or 0 if there were none.
  float opacity() const { return static_cast<float>(hits) / std::max(passes, 1u); }

  bool operator==(const Counts&) const = default;
};

using CountGrid = BlockGrid<Counts>;

}  // namespace revisit::posterior
