#pragma once

#include <vector>

#include "algorithms/alignment/features/scan_features.h"
#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"

namespace revisit::features {

// Whether any of the session's sensors could have taken a picture.
bool MayHaveImages(const ScanSource& scans);

struct ScanFeatures {
  size_t scan;
  std::vector<Feature> features;
};

// The features of up to `most` scans, spread evenly over the session. Those of all its scans are
// extracted on first use and kept as the layer "features". They do not depend on poses.
Result<std::vector<ScanFeatures>> LoadFeatures(Session& session, size_t most, Progress& progress);

}  // namespace revisit::features
