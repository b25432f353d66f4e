#pragma once

#include "algorithms/layers/surface/surface.h"
#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"

namespace revisit {

// Fuses the scans of an aligned session at its own cell size, and measures their noise.
// The surface's origin is the first scan's position.
Result<Surface> FuseSurface(Session& session, Progress& progress);

// The pose as a float transform into the frame that has the site's axes and this origin.
inline Eigen::Isometry3f AboutOrigin(const Eigen::Isometry3d& T_site_sensor,
                                     const Eigen::Vector3d& origin_m) {
  return (Eigen::Translation3d(-origin_m) * T_site_sensor).cast<float>();
}

}  // namespace revisit
