#pragma once

#include "algorithms/detectors/sightline/doubts/sightings.h"
#include "algorithms/detectors/sightline/objects.h"

namespace revisit::sightline {

// Takes from an object the veil that a depth camera hangs between an edge and what lies behind it:
// surface that the scans saw edge-on, beyond the box of what they faced. An object that is mostly
// veil is emptied.
Status TrimVeil(const Side& own, const SightedObject& sighted, Object& object);

}  // namespace revisit::sightline
