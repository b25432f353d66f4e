#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "algorithms/scoring/truth.h"

namespace revisit::scoring {

struct LabelledPoints {
  std::vector<Eigen::Vector3d> points_m;
  std::vector<int> labels;  // One for each point.

  void Add(const std::vector<Eigen::Vector3d>& more_m, int label);

  // For each query, the label of the nearest point, if one is within `radius_m`.
  std::vector<std::optional<int>> LabelsNear(const std::vector<Eigen::Vector3d>& queries_m,
                                             double radius_m) const;
};

// Reported points as they are scored: thinned, and less those where the truth is unsure.
std::vector<Eigen::Vector3d> JudgedPoints(std::vector<Eigen::Vector3d> points_m,
                                          const Truth& truth);

}  // namespace revisit::scoring
