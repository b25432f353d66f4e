#pragma once

#include <Eigen/Geometry>
#include <functional>

#include "algorithms/layers/surface/surface.h"
#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"

namespace revisit {

// Says whether a box, given about the origin that was asked for, is of interest.
using RegionFilter = std::function<bool(const Eigen::AlignedBox3f&)>;

// The fused surface of an aligned session, about `origin_m`. It is built on first use and kept as
// the layer "surface", in tiles. Only the tiles that `wanted` accepts are read; with no filter,
// all.
Result<Surface> LoadSurface(Session& session, const Eigen::Vector3d& origin_m,
                            const RegionFilter& wanted, Progress& progress);

}  // namespace revisit
