#pragma once

#include "algorithms/detectors/sightline/side.h"
#include "algorithms/model/change_set.h"

namespace revisit::sightline {

// Adds what rose and what fell between two surveys to the result, each patch with its volume, and
// attaches the distances. A patch takes the place of the objects that were found on it, unless they
// tell more: that it is several things, or that it moved.
Status AddGroundChanges(const Sides& sides, double min_confidence, ChangeSet& result,
                        const Progress& progress);

}  // namespace revisit::sightline
