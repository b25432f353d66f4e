#pragma once

#include <Eigen/Geometry>
#include <vector>

#include "algorithms/geometry/plane_map.h"
#include "algorithms/pipeline/progress.h"

namespace revisit {

// A surface in coarse patches, and which way is up in its frame.
struct UprightSurface {
  const PlaneMap& planes;
  Eigen::Vector3f up;
};

// Guesses at the motion that lays `own` on `site`, the likeliest first. With up known, a motion is
// a rise, a heading and a shift. The rise comes from lining up level surfaces. Then each pair of
// steep patches at one height votes for the heading and shift that would make them one.
// Unlike sampling with local descriptors, this is deterministic and works on plain walls.
Result<std::vector<Eigen::Isometry3f>> GuessByShape(const UprightSurface& own,
                                                    const UprightSurface& site, size_t count,
                                                    Progress& progress);

}  // namespace revisit
