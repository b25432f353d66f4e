#pragma once

#include <span>

#include "algorithms/geometry/plane_map.h"
#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"

namespace revisit {

// The surface that the site's placed sessions have in and around `region`, about `origin_m` and in
// voxels of `voxel_m`. Each part comes from the oldest few sessions that saw it, so the cost
// follows the size of the region and not the length of the site's history.
Result<MomentGrid> GatherSiteReference(std::span<Session* const> placed,
                                       const Eigen::Vector3d& origin_m,
                                       std::span<const Eigen::Vector3f> region_m, float voxel_m,
                                       Progress& progress);

// Likewise, wherever the site has surface.
Result<MomentGrid> GatherWholeSite(std::span<Session* const> placed,
                                   const Eigen::Vector3d& origin_m, float voxel_m,
                                   Progress& progress);

}  // namespace revisit
