#pragma once

#include <string>
#include <vector>

#include "algorithms/alignment/checks/pose_reading.h"
#include "algorithms/model/scan_source.h"

namespace revisit::checks {

// Tests on pairs of scans whether the poses make them agree, and whether one of the usual mistakes
// would make them agree far better. Fails with kFailedPrecondition, the cause and the remedy if
// most of several pairs say so, and adds a warning if it only has doubts. A good recording costs
// the reading of two scans.
Status CheckPoses(const ScanSource& scans, const PoseReading& reading,
                  std::vector<std::string>& warnings);

}  // namespace revisit::checks
