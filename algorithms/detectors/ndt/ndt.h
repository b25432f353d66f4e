#pragma once

#include <memory>

#include "algorithms/pipeline/detector.h"

namespace revisit::ndt {

// Colour 3D-NDT, after Andreasson, Magnusson and Lilienthal (2007). See docs/detectors/ndt.md.
std::unique_ptr<Detector> MakeDetector();

}  // namespace revisit::ndt
