#include "algorithms/scoring/truth.h"

#include <array>
#include <set>

namespace revisit::scoring {

std::vector<Eigen::Vector3d> Thin(const std::vector<Eigen::Vector3d>& points_m, double cell_m) {
  std::set<std::array<double, 3>> taken;
  std::vector<Eigen::Vector3d> kept_m;
  for (const Eigen::Vector3d& point_m : points_m) {
    const Eigen::Array3d cell = (point_m / cell_m).array().floor();
    if (taken.insert({cell.x(), cell.y(), cell.z()}).second) kept_m.push_back(point_m);
  }
  return kept_m;
}

}  // namespace revisit::scoring
