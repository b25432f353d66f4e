#include "algorithms/detectors/priormap/survey_reach.h"

#include <algorithm>

#include "algorithms/geometry/upright.h"

namespace revisit::priormap {

SurveyReach::SurveyReach(std::span<const Eigen::Vector3f> points_m, const Eigen::Vector3f& up,
                         float spacing_m)
    : axes_(UprightAxes(up)), heights_m_(2 * spacing_m) {
  for (const Eigen::Vector3f& point_m : points_m) {
    const Eigen::Vector3f upright_m = axes_ * point_m;
    heights_m_[ColumnOf(upright_m)].push_back(upright_m.z());
  }
  for (std::vector<float>& column : heights_m_.values()) std::ranges::sort(column);
}

Eigen::Vector3i SurveyReach::ColumnOf(const Eigen::Vector3f& upright_m) const {
  return heights_m_.VoxelAt({upright_m.x(), upright_m.y(), 0});
}

std::optional<float> SurveyReach::HeightAboveM(const Eigen::Vector3f& point_m) const {
  const Eigen::Vector3f upright_m = axes_ * point_m;
  int columns = 0;
  float height_m = INFINITY;
  heights_m_.ForEachAround(ColumnOf(upright_m), 1, [&](uint32_t number) {
    const std::vector<float>& column = heights_m_.values()[number];
    const auto above = std::ranges::lower_bound(column, upright_m.z());
    if (above == column.begin()) return;
    ++columns;
    height_m = std::min(height_m, upright_m.z() - above[-1]);
  });
  return columns == 9 ? std::optional(height_m) : std::nullopt;
}

}  // namespace revisit::priormap
