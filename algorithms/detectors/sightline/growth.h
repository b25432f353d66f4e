#pragma once

#include <vector>

#include "algorithms/detectors/sightline/objects.h"

namespace revisit::sightline {

// Grows each core over the surface that only its own session has, as far as the core is large, and
// stops at the surfaces that it stands on or against. Cores that meet become one object.
std::vector<Object> GrowObjects(const Side& own, const Side& other, const Evidence& evidence,
                                const std::vector<Indices>& cores);

}  // namespace revisit::sightline
