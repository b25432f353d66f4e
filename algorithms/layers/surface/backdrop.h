#pragma once

#include "algorithms/geometry/clusters.h"
#include "algorithms/layers/surface/surface.h"
#include "algorithms/model/change_set.h"

namespace revisit {

// Adds the chosen surfels to a cloud that is only for drawing, thinned so that the whole surface
// would make about 150,000 points.
void AddToBackdrop(const Surface& surface, const Indices& chosen, bool with_colour,
                   SiteCloud& cloud);

}  // namespace revisit
