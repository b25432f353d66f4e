#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/model/scan_source.h"
#include "algorithms/model/status.h"

namespace revisit::formats {

// What cannot be known from the files. Each field overrides what the layout would assume.
struct ReadOptions {
  std::optional<double> depth_units_per_m;  // The scale of 16-bit depth images.
};

// One session on disk.
struct Recording {
  std::shared_ptr<const ScanSource> scans;  // Never empty. Every scan has a pose.
  std::string layout;                       // "tum", "7-scenes", "kitti", "clouds" or "cloud".
  std::vector<std::string> assumptions;     // What was taken for granted, in plain words.
  std::vector<std::string> warnings;        // What looks wrong.

  // How many points of the scans read so far were left out as not finite or (0, 0, 0).
  std::function<size_t()> skipped_points = [] { return size_t{0}; };
};

// Works out what a file or folder holds, and reads its poses and calibration. A folder's scans are
// read only when they are asked for, so a damaged one may fail later. Failures name the file, and
// are kNotFound if `path` does not exist and kInvalidArgument otherwise.
Result<Recording> OpenRecording(const std::filesystem::path& path, const ReadOptions& options);

}  // namespace revisit::formats
