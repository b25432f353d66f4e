#pragma once

#include <string>
#include <vector>

#include "algorithms/alignment/checks/pose_reading.h"
#include "algorithms/model/scan_source.h"

namespace revisit::checks {

// Tests on a few pairs of scans whether the poses make them agree, and whether one of the usual
// mistakes would make them agree far better. Fails with the cause and the remedy if so, and adds a
// warning if it has doubts. A good recording costs the reading of two scans.
Status CheckPoses(const ScanSource& scans, const PoseReading& reading,
                  std::vector<std::string>& warnings);

}  // namespace revisit::checks
