#pragma once

#include <vector>

#include "algorithms/detectors/planesdf/oriented_surface.h"

namespace revisit::planesdf {

// Finds each scan's horizontal and vertical planes by RANSAC, and merges them into those of the
// scans before it. The planes are unbounded, about the surface's origin, and best supported first.
// Each scan's draws are seeded by its index.
Result<std::vector<LocalPlane>> RansacPlanes(Session& session, const OrientedSurface& surface,
                                             Progress& progress);

}  // namespace revisit::planesdf
