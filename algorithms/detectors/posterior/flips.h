#pragma once

#include <span>
#include <vector>

#include "algorithms/layers/counts/history.h"
#include "algorithms/model/change_set.h"

namespace revisit::posterior {

// A breakpoint at which a voxel filled or emptied.
struct Flip {
  uint32_t voxel = 0;  // Its number in the history.
  ChangeKind kind = ChangeKind::kAdded;
  int before = 0;  // The last epoch that saw it before, and the first that saw it after.
  int after = 0;
  bool clear = false;  // While it was empty, so was all round it: no pose error explains that.

  int EpochWhenFull() const { return kind == ChangeKind::kAdded ? after : before; }
};

// With check_surfaces, a voxel that lets some rays through both before and after has not flipped,
// however sure it is that the share differs: that share also depends on where the rays came from.
Result<std::vector<Flip>> FindFlips(const History& history, std::span<Session* const> sessions,
                                    const PosteriorOptions& options, Progress& progress);

}  // namespace revisit::posterior
