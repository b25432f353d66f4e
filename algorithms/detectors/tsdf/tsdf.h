#pragma once

#include <memory>

#include "algorithms/pipeline/detector.h"

namespace revisit::tsdf {

// Fehr et al., "TSDF-based change detection for consistent long-term dense reconstruction and
// dynamic object discovery" (ICRA 2017). See docs/detectors/tsdf.md.
std::unique_ptr<Detector> MakeDetector();

}  // namespace revisit::tsdf
