#pragma once

#include <filesystem>

#include "algorithms/model/scan_source.h"
#include "algorithms/model/status.h"

namespace revisit::formats {

// Writes a session of one sensor so that OpenRecording() and other tools can read it: a depth
// camera as TUM RGB-D with Open3D's intrinsic.json, and a lidar as KITTI. The poses written are
// the sensor's. Depth is kept to 0.2 mm, and is lost beyond the 13.1 m that TUM can hold.
Status WriteRecording(const ScanSource& scans, const std::filesystem::path& folder);

// A line of a TUM trajectory.
std::string TumRow(int64_t time_ns, const Eigen::Isometry3d& pose);

}  // namespace revisit::formats
