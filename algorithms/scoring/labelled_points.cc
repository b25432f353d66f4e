#include "algorithms/scoring/labelled_points.h"

#include <algorithm>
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

std::vector<Eigen::Vector3d> JudgedPoints(std::vector<Eigen::Vector3d> points_m,
                                          const Truth& truth) {
  std::erase_if(points_m, [&](const Eigen::Vector3d& point_m) {
    return std::ranges::any_of(truth.unsure, [&](const Ball& ball) {
      return (point_m - ball.center_m).norm() <= ball.radius_m;
    });
  });
  return Thin(points_m, truth.cell_m);
}

}  // namespace revisit::scoring
