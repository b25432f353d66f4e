#pragma once

#include "algorithms/detectors/sightline/doubts/sightings.h"

namespace revisit::sightline {

// Cuts an object's surface along its concave creases and its gaps, which is where one thing meets
// another. Gives each surfel the number of its part, from 0. A sliver joins the part next to it.
Result<Indices> CutIntoConvexParts(const Side& own, const Indices& surfels,
                                   const SightedObject& sighted);

}  // namespace revisit::sightline
