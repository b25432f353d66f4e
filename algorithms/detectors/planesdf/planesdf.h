#pragma once

#include <memory>

#include "algorithms/pipeline/detector.h"

namespace revisit::planesdf {

// Fu et al., "PlaneSDF-based Change Detection for Long-term Dense Mapping" (2022).
// docs/detectors/planesdf.md describes it.
std::unique_ptr<Detector> MakeDetector();

}  // namespace revisit::planesdf
