#pragma once

#include <filesystem>
#include <vector>

#include "client/formats/poses/match_poses.h"
#include "client/formats/text/files.h"

namespace revisit::formats {

// The poses of a folder's point files: from the options' pose file or KITTI's, with times.txt and
// calib.txt where they exist, or else from the files' own VIEWPOINT lines. Empty if there are none.
Result<std::vector<PosedScan>> FindCloudPoses(const Folder& folder,
                                              const std::vector<std::filesystem::path>& clouds,
                                              const ScanLabels& labels, const ReadOptions& options,
                                              Recording& notes);

}  // namespace revisit::formats
