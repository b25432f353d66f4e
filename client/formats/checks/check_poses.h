#pragma once

#include "client/formats/recording.h"

namespace revisit::formats {

// Tests on a few pairs of scans whether the poses make them agree, and whether one of the usual
// mistakes would make them agree far better. Fails with the cause and the remedy if so, and adds a
// warning to the recording if it has doubts. A good recording costs the reading of two scans.
Status CheckPoses(const ReadOptions& options, Recording& recording);

}  // namespace revisit::formats
