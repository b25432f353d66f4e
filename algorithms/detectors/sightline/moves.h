#pragma once

#include "algorithms/detectors/sightline/changed_objects.h"

namespace revisit::sightline {

// Makes one move of each removed and added object that have the same shape and colour, where
// neither looks as much like another.
Status PairMoves(const Side& before, const Side& after, ChangedObjects& changed,
                 Progress& progress);

}  // namespace revisit::sightline
