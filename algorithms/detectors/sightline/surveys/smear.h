#pragma once

#include "algorithms/detectors/sightline/objects.h"

namespace revisit::sightline {

// Rules out the objects of a survey that are the trail of someone walking. A survey does not say
// when each point was taken, but such a trail is low, and far too thin to be a surface.
void RuleOutSmears(const Side& survey, std::vector<Object>& objects);

}  // namespace revisit::sightline
