#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

namespace revisit::scoring {

struct LabelledPoints {
  std::vector<Eigen::Vector3d> points_m;
  std::vector<int> labels;  // One for each point.

  void Add(const std::vector<Eigen::Vector3d>& more_m, int label);

  // For each query, the label of the nearest point, if one is within `radius_m`.
  std::vector<std::optional<int>> LabelsNear(const std::vector<Eigen::Vector3d>& queries_m,
                                             double radius_m) const;
};

}  // namespace revisit::scoring
