#pragma once

#include <vector>

#include "algorithms/detectors/sightline/objects.h"

namespace revisit::sightline {

// Scales the colours of `after` so that, over the surface that both have, they match those of
// `before`. That undoes a change of exposure or white balance. Both must have colour.
void MatchLighting(const Side& before, Side& after, const Evidence& of_after);

// The patches of `after` whose shape held and whose hue or saturation did not. Brightness is left
// out, since shadows and lamps change it.
std::vector<Object> FindRecolored(const Side& before, const Evidence& of_before, const Side& after,
                                  const Evidence& of_after, double min_confidence,
                                  std::vector<std::string>& warnings);

}  // namespace revisit::sightline
