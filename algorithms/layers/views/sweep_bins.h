#pragma once

#include <Eigen/Geometry>
#include <cstdint>
#include <span>
#include <vector>

namespace revisit {

// How a lidar's returns are put into an image of ranges.
struct SweepGrid {
  static constexpr uint16_t kNoReturn = UINT16_MAX;

  int columns = 0;
  float bins_per_rad = 0;  // Rows are even in the sine of elevation, and counted from the horizon.
  float step_m = 0;        // Ranges are whole steps. Longer ones are cut to the most there can be.
};

// The bin and the range of each return.
struct SweepBins {
  std::vector<int32_t> columns;
  std::vector<int32_t> rows;
  std::vector<int32_t> steps;
  int lowest_row = 0;  // These three take in the sensor itself.
  int highest_row = 0;
  Eigen::AlignedBox3f bounds;
};

// All points are finite and away from the origin.
SweepBins BinSweep(std::span<const Eigen::Vector3f> points_m, const SweepGrid& grid);

}  // namespace revisit
