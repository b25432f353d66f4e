#pragma once

#include "algorithms/layers/tsdf/tsdf_options.h"
#include "algorithms/site/maps/site_maps.h"

namespace revisit {

// The static reconstruction as a mesh, and the object database. Both are kept in `site_layers` as
// the layer "static_map", so each session is merged in once. If the options have changed, or the
// sessions merged so far are no longer the earliest, they are made anew from the sessions' own
// layers. `map.options` must be filled in.
Status FillStaticMap(std::span<const DatedSession> sessions, const tsdf::TsdfOptions& options,
                     LayerStore& site_layers, SiteMap& map, Progress& progress);

}  // namespace revisit
