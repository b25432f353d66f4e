#pragma once

#include "client/formats/recording.h"
#include "client/formats/text/files.h"

// The ways in which a session lies on disk. Each has a source file of its own, and a line in
// OpenRecording().
namespace revisit::formats {

// TUM RGB-D: depth.txt and rgb.txt list the images, and groundtruth.txt holds the poses.
inline constexpr double kTumDepthUnitsPerM = 5000;
bool IsTumFolder(const Folder& folder);
Result<Recording> OpenTumFolder(const Folder& folder, const ReadOptions& options);

// 7-Scenes: frame-N.depth.png, frame-N.color.png and frame-N.pose.txt.
bool IsSevenScenesFolder(const Folder& folder);
Result<Recording> OpenSevenScenesFolder(const Folder& folder, const ReadOptions& options);

// EuRoC: cam0/, cam1/ and imu0/, each with sensor.yaml and data.csv, in mav0/ or at the top.
bool IsEurocFolder(const Folder& folder);
Result<Recording> OpenEurocFolder(const Folder& folder, const ReadOptions& options);

// One point file for each scan, and their poses. KITTI is a case of this.
bool IsCloudFolder(const Folder& folder);
Result<Recording> OpenCloudFolder(const Folder& folder, const ReadOptions& options);

// One point file: a survey, or a single scan if it tells its viewpoint.
Result<Recording> OpenLoneCloud(const std::filesystem::path& path, const ReadOptions& options);

}  // namespace revisit::formats
