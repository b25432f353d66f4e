#pragma once

#include "algorithms/detectors/sightline/doubts/sightings.h"
#include "algorithms/detectors/sightline/evidence.h"

namespace revisit::sightline {

// Whether an object was seen best along rays that seem to go through surface which both sessions
// have. Such rays were turned aside by a mirror, by glass or by a wet floor.
bool IsReflection(const Side& own, const Evidence& evidence, const SightedObject& object);

}  // namespace revisit::sightline
