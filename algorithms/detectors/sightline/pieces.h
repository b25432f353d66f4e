#pragma once

#include <vector>

#include "algorithms/detectors/sightline/objects.h"

namespace revisit::sightline {

// Joins the pieces of one object: a lamp's shade and its foot, a stool's seat and the legs behind
// it. Pieces belong together when one lies over or under the other with only a short gap between.
// A piece that is too small to be believed alone is kept if it joins one that is.
std::vector<Object> JoinPieces(const Side& own, std::vector<Object> pieces, double min_confidence);

}  // namespace revisit::sightline
