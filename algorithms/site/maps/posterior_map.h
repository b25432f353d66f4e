#pragma once

#include "algorithms/layers/counts/posterior_options.h"
#include "algorithms/site/maps/site_maps.h"

namespace revisit {

// One point for each voxel in which a ray ever ended. Its values are the "mean" and "variance" of
// its posterior since its last breakpoint, and "since", the index of the session that first saw it
// after that. A decay rate is per metre.
Status FillPosteriorMap(std::span<const DatedSession> sessions,
                        const posterior::PosteriorOptions& options, SiteMap& map,
                        Progress& progress);

}  // namespace revisit
