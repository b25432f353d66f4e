#pragma once

#include <memory>

#include "algorithms/pipeline/detector.h"

namespace revisit::priormap {

// A session against a prior map, after Lin et al. (2022). See docs/detectors/priormap.md.
std::unique_ptr<Detector> MakeDetector();

}  // namespace revisit::priormap
