#pragma once

#include <vector>

#include "algorithms/detectors/sightline/objects.h"

namespace revisit::sightline {

// An object's size, measured from single returns. Its surfels are too coarse to tell two drums or
// two barriers apart.
struct Outline {
  float top_m = 0;    // Along up.
  float width_m = 0;  // The widest that it is, seen from above.
};

Result<std::vector<Outline>> MeasureOutlines(const Side& own, const std::vector<Object>& objects,
                                             Progress& progress);

}  // namespace revisit::sightline
