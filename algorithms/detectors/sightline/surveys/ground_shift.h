#pragma once

#include "algorithms/detectors/sightline/surveys/ground_grid.h"

namespace revisit::sightline {

// How far the ground of one column rose, after M3C2 (Lague, Brodu and Leroux 2013). Lengths are
// along up. Times `cosine`, they are along the ground's normal.
struct GroundShift {
  float before_m = 0;  // The earlier level.
  float rise_m = 0;
  float level_of_detection_m = 0;  // Unchanged ground stays within this 95% of the time.
  float cosine = 1;
};

// For the columns in which both sides have ground. What alignment has left of a motion between the
// two is measured on the stable ground, and taken out.
Result<VoxelGrid<GroundShift>> MeasureGroundShifts(const Sides& sides, const GroundGrid& before,
                                                   const GroundGrid& after,
                                                   const Progress& progress);

}  // namespace revisit::sightline
