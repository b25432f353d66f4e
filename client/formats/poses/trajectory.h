#pragma once

#include <Eigen/Geometry>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "algorithms/model/status.h"
#include "client/formats/text/files.h"

namespace revisit::formats {

enum class QuaternionOrder { kWLast, kWFirst };

// The content of a pose file. Each pose takes sensor points into the world.
struct Trajectory {
  std::string format;                    // How its rows were read, in plain words.
  std::vector<Eigen::Isometry3d> poses;  // At least one.
  std::vector<int64_t> times_ns;         // One for each pose, never decreasing; or none.
  int64_t period_ns = 0;                 // The median time from one pose to the next.

  // Interpolates between the poses on either side. Nothing if the time lies outside the
  // trajectory, or in a gap where tracking was lost.
  std::optional<Eigen::Isometry3d> At(int64_t time_ns) const;

  // For poses that were gathered one by one. Sets the period too.
  void SortByTime();
};

// Tells TUM, EuRoC, KITTI and 4x4 matrices apart by the number of columns.
Result<Trajectory> ParseTrajectory(std::string bytes, std::optional<QuaternionOrder> order = {});
Result<Trajectory> ReadTrajectory(const std::filesystem::path& path,
                                  std::optional<QuaternionOrder> order);

// The pose of a 3x4 or a 4x4 matrix, given row by row.
Result<Eigen::Isometry3d> PoseOfMatrix(std::span<const double> values);

// The folder's pose file, by the names that such files usually have.
std::optional<std::filesystem::path> FindPoseFile(const Folder& folder);

}  // namespace revisit::formats
