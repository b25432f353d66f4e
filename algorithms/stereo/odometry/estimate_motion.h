#pragma once

#include "algorithms/stereo/odometry/odometry.h"

namespace revisit::stereo {

// The odometry of one camera's pairs from their images and IMU readings, in the frame that
// LoadOdometry() describes. An IMU that cannot be right is left out, with a warning.
Result<Odometry> EstimateMotion(const ScanSource& scans, const std::vector<uint32_t>& pairs,
                                Progress& progress);

}  // namespace revisit::stereo
