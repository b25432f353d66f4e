#pragma once

#include <Eigen/Geometry>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "algorithms/model/status.h"
#include "client/formats/text/files.h"

namespace revisit::formats {

// A whole number below this, in a name or before a pose, may count scans. Others are times.
inline constexpr uint64_t kMaxScanNumber = 100'000'000;

enum class QuaternionOrder { kWLast, kWFirst };

// The content of a pose file. Each pose takes sensor points into the world.
struct Trajectory {
  std::string format;                    // How its rows were read, in plain words.
  std::vector<Eigen::Isometry3d> poses;  // At least one.
  std::vector<int64_t> times_ns;         // One for each pose, never decreasing; or none.
  int64_t period_ns = 0;                 // The median time from one pose to the next.

  bool of_matrices = false;
  std::vector<size_t> numbers;  // The times again, if all are written as small whole numbers.

  // The rows that are not finite, as where tracking was lost. They are not among the poses.
  std::vector<size_t> lost_rows;
  std::set<int64_t> lost_times_ns;

  size_t rows() const { return poses.size() + lost_rows.size(); }
  std::optional<size_t> PoseOfRow(size_t row) const;

  // Interpolates between the poses on either side. Nothing if the time lies outside the
  // trajectory, or in a gap where tracking was lost.
  std::optional<Eigen::Isometry3d> At(int64_t time_ns) const;

  // For poses that were gathered one by one. Sets the period too.
  void SortByTime();
  void MeasurePeriod();
};

// Tells the formats apart by their heading or their shape.
Result<Trajectory> ParseTrajectory(std::string bytes, std::optional<QuaternionOrder> order = {},
                                   size_t most_poses = SIZE_MAX);
Result<Trajectory> ReadTrajectory(const std::filesystem::path& path,
                                  std::optional<QuaternionOrder> order);

// The pose of a 3x4 or a 4x4 matrix, given row by row.
Result<Eigen::Isometry3d> PoseOfMatrix(std::span<const double> values);

bool MarksLostTracking(std::span<const double> values);

}  // namespace revisit::formats
