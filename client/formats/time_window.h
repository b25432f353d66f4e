#pragma once

#include "client/formats/recording.h"

namespace revisit::formats {

// Leaves the recording only the scans between the options' times. Fails if there are none.
Status KeepTimeWindow(const ReadOptions& options, Recording& recording);

}  // namespace revisit::formats
