#pragma once

#include "algorithms/detectors/sightline/evidence.h"
#include "algorithms/model/change_set.h"

namespace revisit::sightline {

// Fills in the coverage, the surface that was not judged, the backdrop, and the warnings on them.
// Fails unless the two sessions looked at some of the same surface.
Status DescribeCoverage(const Side& before, const Evidence& of_before, const Side& after,
                        const Evidence& of_after, ChangeSet& result);

}  // namespace revisit::sightline
