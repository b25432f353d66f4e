#include "algorithms/scoring/labelled_points.h"

#include <nanoflann.hpp>

namespace revisit::scoring {

void LabelledPoints::Add(const std::vector<Eigen::Vector3d>& more_m, int label) {
  points_m.insert(points_m.end(), more_m.begin(), more_m.end());
  labels.resize(points_m.size(), label);
}

std::vector<std::optional<int>> LabelledPoints::LabelsNear(
    const std::vector<Eigen::Vector3d>& queries_m, double radius_m) const {
  std::vector<std::optional<int>> found(queries_m.size());
  if (points_m.empty() || queries_m.empty()) return found;
  using Rows = Eigen::Map<const Eigen::Matrix<double, Eigen::Dynamic, 3, Eigen::RowMajor>>;
  const Rows rows(points_m[0].data(), std::ssize(points_m), 3);
  const nanoflann::KDTreeEigenMatrixAdaptor<Rows, 3, nanoflann::metric_L2_Simple> tree(3, rows);
  for (size_t i = 0; i < queries_m.size(); ++i) {
    Eigen::Index nearest = 0;
    double distance_m2 = 0;
    tree.query(queries_m[i].data(), 1, &nearest, &distance_m2);
    if (distance_m2 <= radius_m * radius_m) found[i] = labels[nearest];
  }
  return found;
}

}  // namespace revisit::scoring
