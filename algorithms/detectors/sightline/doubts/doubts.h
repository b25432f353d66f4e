#pragma once

#include "algorithms/detectors/sightline/objects.h"

namespace revisit::sightline {

// Looks closer at the objects that are confident enough to be reported, and lowers the confidence
// of those that may be something else: a passer-by, a part of the robot, a reflection or a bent
// scan.
Status ScrutiniseObjects(const Side& own, const Side& other, const Evidence& evidence,
                         double min_confidence, std::vector<Object>& objects, Progress& progress);

}  // namespace revisit::sightline
