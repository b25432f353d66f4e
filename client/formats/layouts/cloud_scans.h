#pragma once

#include "client/formats/poses/match_poses.h"

namespace revisit::formats {

// Gives the recording one scan for each of `scans`, whose poses are the sensor's. Each file is read
// when it is asked for. A lidar's files that turn out to be a depth camera's are read as its
// images.
Status AddCloudScans(const std::vector<std::filesystem::path>& clouds,
                     const std::vector<PosedScan>& scans, SensorKind kind, bool in_world_frame,
                     Recording& recording);

}  // namespace revisit::formats
