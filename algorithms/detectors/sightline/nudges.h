#pragma once

#include "algorithms/detectors/sightline/changed_objects.h"

namespace revisit::sightline {

// Finds the objects that were pushed by less than their own width. Most of such an object's surface
// still seems to be in place, so it shows only as a sliver at one end or at both. Each becomes one
// move.
Status FindNudges(const Sides& sides, const Evidence& of_before, const Evidence& of_after,
                  ChangedObjects& changed, Progress& progress);

}  // namespace revisit::sightline
