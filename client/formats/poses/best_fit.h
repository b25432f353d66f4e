#pragma once

#include <span>

#include "client/formats/recording.h"

namespace revisit::formats {

struct PoseChoice {
  size_t index = 0;
  std::string reason;  // A sentence that names the others too.
};

// Of readings of one sensor's scans with different poses, the one in which the scans agree best.
// The likeliest comes first, and gives way only to one that is clearly better.
PoseChoice ChooseBestFit(std::span<const Recording> readings, std::span<const std::string> names);

}  // namespace revisit::formats
