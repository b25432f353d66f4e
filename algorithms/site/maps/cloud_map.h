#pragma once

#include "algorithms/site/maps/known_surface.h"

namespace revisit {

// Gives `map` the known surface as tiles: the nodes of an octree, each with an even sample of the
// points that its ancestors left. A viewer can so show all of the site at once, and then refine.
Status FillCloudMap(const KnownSurface& known, std::span<const DatedSession> sessions, SiteMap& map,
                    const Progress& progress);

}  // namespace revisit
