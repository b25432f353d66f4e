#pragma once

#include "algorithms/stereo/odometry/odometry.h"

namespace revisit::stereo {

// The odometry of one camera's pairs, which all have poses. Only the keyframes are left to choose.
Result<Odometry> GivenMotion(const ScanSource& scans, const std::vector<uint32_t>& pairs);

}  // namespace revisit::stereo
