#pragma once

#include "algorithms/detectors/sightline/objects.h"

namespace revisit::sightline {

// Trims the objects of their veils, and parts those that are several things which touch. It takes
// both a crease and another colour to part two things, since a chair has creases and a carton has
// colours.
Result<std::vector<Object>> PartObjects(const Side& own, std::vector<Object> objects,
                                        Progress& progress);

}  // namespace revisit::sightline
