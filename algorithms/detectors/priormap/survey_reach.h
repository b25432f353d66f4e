#pragma once

#include <Eigen/Core>
#include <optional>
#include <span>
#include <vector>

#include "algorithms/geometry/voxel_grid.h"

namespace revisit::priormap {

// Where a survey would have shown a thing. It has no rays, so that is the space above its surface.
class SurveyReach {
 public:
  SurveyReach(std::span<const Eigen::Vector3f> points_m, const Eigen::Vector3f& up,
              float spacing_m);

  // How high the point is above the survey. Nothing unless there is surface below it and all
  // round, so nothing beyond the survey's edge or in its shadows.
  std::optional<float> HeightAboveM(const Eigen::Vector3f& point_m) const;

 private:
  Eigen::Vector3i ColumnOf(const Eigen::Vector3f& upright_m) const;

  Eigen::Matrix3f axes_;
  VoxelGrid<std::vector<float>> heights_m_;  // By column, in ascending order.
};

}  // namespace revisit::priormap
