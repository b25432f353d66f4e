#pragma once

#include "client/formats/recording.h"
#include "client/formats/text/files.h"

// The ways in which a session lies on disk. Each has a source file of its own, and a row in
// recording.cc.
namespace revisit::formats {

// TUM RGB-D: depth.txt and rgb.txt list the images, and groundtruth.txt holds the poses.
inline constexpr double kTumDepthUnitsPerM = 5000;
bool IsTumFolder(const Folder& folder);
Result<Recording> OpenTumFolder(const Folder& folder, const ReadOptions& options);

// One depth image for each frame, known by its name: 7-Scenes, 3RScan, ScanNet, Redwood and
// Replica.
bool IsFrameFolder(const Folder& folder);
Result<Recording> OpenFrameFolder(const Folder& folder, const ReadOptions& options);

// EuRoC: cam0/, cam1/ and imu0/, each with sensor.yaml and data.csv, in mav0/ or at the top.
bool IsEurocFolder(const Folder& folder);
Result<Recording> OpenEurocFolder(const Folder& folder, const ReadOptions& options);

// One point file for each scan, and their poses. KITTI and most SLAM systems' output are
// cases of this.
std::optional<std::filesystem::path> FindScanFolder(const Folder& folder);  // Such as velodyne/.
bool IsCloudFolder(const Folder& folder);
Result<Recording> OpenCloudFolder(const Folder& folder, const ReadOptions& options);

// One point file: a survey, or a single scan if it tells its viewpoint.
Result<Recording> OpenLoneCloud(const std::filesystem::path& path, const ReadOptions& options);

}  // namespace revisit::formats
