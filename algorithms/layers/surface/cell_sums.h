#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <vector>

#include "algorithms/geometry/voxel_grid.h"
#include "algorithms/layers/surface/surface.h"

namespace revisit {

// One return, about the surface's origin.
struct Return {
  Eigen::Vector3f point_m;
  float range_m2;
  Rgb colour;
  bool has_colour;
};

// Returns summed up cell by cell.
class CellSums {
 public:
  explicit CellSums(float cell_m);

  // Adds the returns of one scan.
  void Add(const std::vector<Return>& returns);

  size_t size() const { return cells_.size(); }

  // Adds one point for each cell to the surface.
  void AppendTo(Surface& surface) const;

 private:
  struct Shape {
    Eigen::Vector3f offset_m = Eigen::Vector3f::Zero();  // From the cell's corner.
    float nearest_range_m2 = INFINITY;
    uint32_t returns = 0;
    uint16_t scans = 0;
    uint16_t last_scan = 0;  // Wraps, which at worst leaves a scan uncounted.
  };

  struct Paint {
    Eigen::Vector4f colour = Eigen::Vector4f::Zero();  // Red, green, blue and their count.
    Eigen::Vector4f chroma = Eigen::Vector4f::Zero();  // Its two parts and its square.
  };

  VoxelGrid<Shape> cells_;
  std::vector<Paint> paints_;  // By cell. Apart, since a lidar has no use for them.
  uint16_t scan_ = 0;
};

}  // namespace revisit
