#pragma once

#include "algorithms/detectors/sightline/objects.h"

namespace revisit::sightline {

// The chance that the object is a real change and not noise, pose error or a passer-by.
double ConfidenceIn(const Side& own, const Side& other, const Evidence& evidence, Object& object);

}  // namespace revisit::sightline
