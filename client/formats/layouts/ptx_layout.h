#pragma once

#include "client/formats/points/point_file.h"
#include "client/formats/recording.h"

// PTX: each station is a lidar's scan from the pose in its header. The scans are held in memory.
namespace revisit::formats {

// `file` has at least one station.
Recording OpenStations(const PointFile& file, const ReadOptions& options);

Result<Recording> OpenPtxFiles(const std::vector<std::filesystem::path>& paths,
                               const ReadOptions& options);

}  // namespace revisit::formats
