#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/model/scan_source.h"
#include "algorithms/model/status.h"
#include "client/formats/cameras/camera_rig.h"
#include "client/formats/read_options.h"

namespace revisit::formats {

class BagIndex;

// One session on disk.
struct Recording {
  std::shared_ptr<const ScanSource> scans;  // Never empty. Only stereo pairs may lack poses.
  std::string layout;                       // Such as "tum", "kitti", "clouds", "cloud" or "bag".
  std::vector<std::string> assumptions;     // What was taken for granted, in plain words.
  std::vector<std::string> warnings;        // What looks wrong.

  // How many points of the scans read so far were left out as not finite or (0, 0, 0).
  std::function<size_t()> skipped_points = [] { return size_t{0}; };

  // A layout gives the scans as they were recorded, with the optics of their cameras by sensor.
  // OpenRecording() keeps those here, and makes `scans` what a server can take.
  std::shared_ptr<const ScanSource> as_recorded;
  std::map<int, CameraRig> rigs;

  // Of a camera's images as they were recorded.
  Lens LensOf(int sensor) const {
    return rigs.contains(sensor) ? rigs.at(sensor).first
                                 : Lens{scans->sensors().at(sensor).camera.value()};
  }
};

// Works out what a file or folder holds, and reads its poses and calibration. A folder's scans are
// read only when they are asked for, so a damaged one may fail later. Failures name the file, and
// are kNotFound if `path` does not exist and kInvalidArgument otherwise.
Result<Recording> OpenRecording(const std::filesystem::path& path, const ReadOptions& options);

// The same in two steps, for a caller that wants the bag too. It is null if `path` is no bag.
Result<std::shared_ptr<const BagIndex>> IndexBagAt(const std::filesystem::path& path);
Result<Recording> OpenRecording(const std::filesystem::path& path, const ReadOptions& options,
                                const std::shared_ptr<const BagIndex>& bag);

// Fails if one of the usual mistakes explains the scans far better than their poses do, and adds a
// warning to the recording if it has doubts. The options may say to trust the poses.
Status CheckPoses(const ReadOptions& options, Recording& recording);

}  // namespace revisit::formats
