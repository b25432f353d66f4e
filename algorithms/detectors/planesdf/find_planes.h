#pragma once

#include <vector>

#include "algorithms/detectors/planesdf/options.h"
#include "algorithms/detectors/planesdf/oriented_surface.h"
#include "algorithms/detectors/planesdf/plane.h"

namespace revisit::planesdf {

// The horizontal and vertical planes of a session, the largest first. Each rectangle has a margin,
// for what overhangs the plane or hides its edge.
Result<std::vector<Plane>> FindPlanes(Session& session, const OrientedSurface& surface,
                                      const Options& options, Progress& progress);

}  // namespace revisit::planesdf
