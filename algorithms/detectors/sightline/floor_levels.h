#pragma once

#include "algorithms/detectors/sightline/evidence.h"

namespace revisit::sightline {

// Those of the surfels that lie flat, and level with a floor which both sessions have around them.
Indices LevelWithSharedFloor(const Side& own, const std::vector<Fate>& fates,
                             const Indices& surfels);

}  // namespace revisit::sightline
