#pragma once

#include "algorithms/detectors/sightline/surveys/ground_shift.h"
#include "algorithms/model/change_set.h"

namespace revisit::sightline {

// Connected ground that rose, or that fell.
struct GroundPatch {
  Indices columns;  // Their numbers among the shifts.
  bool rose = false;
  double confidence = 0;
  double area_m2 = 0;
  double greatest_m = 0;  // Of its height or its depth.
  ChangeVolume volume;
};

std::vector<GroundPatch> FindGroundPatches(const VoxelGrid<GroundShift>& shifts,
                                           double min_confidence);

}  // namespace revisit::sightline
