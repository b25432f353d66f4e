#pragma once

#include <optional>

#include "algorithms/detectors/sightline/side.h"

namespace revisit::sightline {

// The ground's level at one place, from a plane through the ground around it.
struct GroundLevel {
  float level_m = 0;
  float roughness_m = 0;  // The spread of the ground about that plane.
  float leverage = 0;     // The level's variance, over that of one point.
  Eigen::Vector2f slope = Eigen::Vector2f::Zero();
};

// The lowest surface of a side, in upright columns that are one cell wide. Columns are voxels with
// a z of 0, and both sides of a comparison have the same ones.
class GroundGrid {
 public:
  explicit GroundGrid(const Side& side);

  const std::vector<Eigen::Vector3i>& columns() const { return ground_.voxels(); }
  Eigen::Vector3i ColumnOf(const Eigen::Vector3f& point_m) const;
  Eigen::Vector3f PointAt(const Eigen::Vector3i& column, float level_m) const;

  // Nothing where the ground does not lie all round the column.
  std::optional<GroundLevel> LevelAt(const Eigen::Vector3i& column) const;

 private:
  struct Column {
    float lowest_m = INFINITY;
    float returns = 0;
    Eigen::Vector3f mean_m = Eigen::Vector3f::Zero();  // Upright.
  };

  std::optional<GroundLevel> FitWithin(const Eigen::Vector3i& column, int reach) const;

  Eigen::Matrix3f to_upright_;
  VoxelGrid<Column> ground_;
};

}  // namespace revisit::sightline
