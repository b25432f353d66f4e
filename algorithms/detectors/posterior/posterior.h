#pragma once

#include <memory>

#include "algorithms/pipeline/detector.h"

namespace revisit::posterior {

// Luft et al., "Detecting changes in the environment based on full posterior distributions over
// real-valued grid maps" (2018). See docs/detectors/posterior.md.
std::unique_ptr<Detector> MakeDetector();

}  // namespace revisit::posterior
