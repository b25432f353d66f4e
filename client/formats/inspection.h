#pragma once

#include <Eigen/Geometry>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "client/formats/bags/topic_summary.h"
#include "client/formats/recording.h"

namespace revisit::formats {

// What a file or folder holds.
struct Inspection {
  std::string layout;
  std::vector<Sensor> sensors;
  size_t scans = 0;
  size_t points = 0;
  size_t skipped_points = 0;
  // In the session's frame. For a lone point file, in its own coordinates and units.
  Eigen::AlignedBox3d bounds;
  bool colour = false;
  double duration_s = 0;
  double path_m = 0;  // How far the sensor travelled.
  std::vector<std::string> assumptions;
  std::vector<std::string> warnings;

  size_t records = 0;                          // Of a lone point file: its points, finite or not.
  std::optional<Eigen::Isometry3d> viewpoint;  // Of a lone PCD file.
  std::vector<TopicSummary> topics;            // Of a bag.
  std::string chunk_compression;               // Of a bag, if its format has chunks.
  size_t poses = 0;                            // Of a lone pose file.
  Eigen::Vector3d first_position_m = Eigen::Vector3d::Zero();
};

// Reads and decodes every scan, so it fails on any that is damaged. A point file, a pose file or a
// bag that parses but cannot serve as a session is described all the same, with the reason as a
// warning. So is a session whose poses fail their check.
Result<Inspection> Inspect(const std::filesystem::path& path, const ReadOptions& options);

}  // namespace revisit::formats
