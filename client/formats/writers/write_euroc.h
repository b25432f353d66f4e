#pragma once

#include <filesystem>

#include "algorithms/model/scan_source.h"
#include "algorithms/model/status.h"

namespace revisit::formats {

// Writes a session of one stereo camera, whose images are PNG or JPEG, in the EuRoC layout.
// Poses are left out.
Status WriteEuroc(const ScanSource& scans, const std::filesystem::path& folder);

}  // namespace revisit::formats
