#pragma once

#include <memory>

#include "algorithms/pipeline/detector.h"

namespace revisit::sightline {

// The default detector. docs/detectors/sightline.md describes the method.
std::unique_ptr<Detector> MakeDetector();

}  // namespace revisit::sightline
