#pragma once

#include "algorithms/detectors/sightline/doubts/sightings.h"

namespace revisit::sightline {

// Whether an object travels with the sensor, as its rig, the robot's body and the person who holds
// it do. Where the sensor stood still for a while, such a thing looks like part of the place.
Result<bool> IsCarried(const Side& own, const Side& other, const SightedObject& object,
                       Progress& progress);

}  // namespace revisit::sightline
