#pragma once

#include <optional>

#include "algorithms/geometry/voxel_grid.h"
#include "algorithms/layers/surface/surface.h"

namespace revisit::sightline {

// Whether hardly any of a surface is level, as in a survey whose ground was cut out.
bool LacksGround(const Surface& surface, const Eigen::Vector3f& up);

// Where such a survey has anything at all, seen from above.
class SurveyCover {
 public:
  SurveyCover(const Surface& surface, const Eigen::Vector3f& up, float cell_m);

  // The level on which things stand around a place. Nothing unless the survey has some on more than
  // one side of it, since it may then not have looked there.
  std::optional<float> BaseAround(const Eigen::Vector3f& point_m) const;

 private:
  Eigen::Vector3i TileOf(const Eigen::Vector3f& point_m) const;

  Eigen::Matrix3f to_upright_;
  VoxelGrid<float> bases_m_;  // For each tile that is covered.
};

}  // namespace revisit::sightline
