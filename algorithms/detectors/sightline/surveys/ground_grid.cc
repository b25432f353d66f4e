#include "algorithms/detectors/sightline/surveys/ground_grid.h"

#include "algorithms/geometry/upright.h"

namespace revisit::sightline {
namespace {

constexpr float kGroundDepthCells = 1.5f;
constexpr int kFewestColumnsForPlane = 7;
constexpr int kFarthestColumns = 3;
constexpr double kMostLeverage = 0.5;

}  // namespace

GroundGrid::GroundGrid(const Side& side)
    : to_upright_(UprightAxes(side.scale.up)), ground_(side.scale.cell_m) {
  for (const Eigen::Vector3f& point_m : side.surface.points_m) {
    float& lowest_m = ground_[ColumnOf(point_m)].lowest_m;
    lowest_m = std::min(lowest_m, side.scale.up.dot(point_m));
  }
  for (uint32_t surfel = 0; surfel < side.surface.points_m.size(); ++surfel) {
    Column& column = ground_[ColumnOf(side.PointM(surfel))];
    const Eigen::Vector3f upright_m = to_upright_ * side.PointM(surfel);
    if (upright_m.z() > column.lowest_m + kGroundDepthCells * ground_.voxel_m()) continue;
    const float returns = side.surface.surfels[surfel].returns;
    column.returns += returns;
    column.mean_m += returns / column.returns * (upright_m - column.mean_m);
  }
}

Eigen::Vector3i GroundGrid::ColumnOf(const Eigen::Vector3f& point_m) const {
  const Eigen::Vector3f upright_m = to_upright_ * point_m;
  return ground_.VoxelAt({upright_m.x(), upright_m.y(), 0});
}

Eigen::Vector3f GroundGrid::PointAt(const Eigen::Vector3i& column, float level_m) const {
  Eigen::Vector3f upright_m = ground_.CornerOf(column).array() + ground_.voxel_m() / 2;
  upright_m.z() = level_m;
  return to_upright_.transpose() * upright_m;
}

std::optional<GroundLevel> GroundGrid::LevelAt(const Eigen::Vector3i& column) const {
  std::optional<GroundLevel> level;
  for (int reach = 1; reach <= kFarthestColumns && !level; ++reach)
    level = FitWithin(column, reach);
  return level;
}

std::optional<GroundLevel> GroundGrid::FitWithin(const Eigen::Vector3i& column, int reach) const {
  const Eigen::Vector3d middle_m = (to_upright_ * PointAt(column, 0)).cast<double>();
  Eigen::Matrix4d sums = Eigen::Matrix4d::Zero();  // Of (1, x, y, z) with itself.
  const Eigen::Vector3i across(reach, reach, 0);
  ground_.index().ForEachInBox(column - across, column + across, [&](uint32_t number) {
    Eigen::Vector4d row;
    row << 1, ground_.values()[number].mean_m.cast<double>() - middle_m;
    sums += row * row.transpose();
  });
  const double count = sums(0, 0);
  if (count < kFewestColumnsForPlane) return std::nullopt;
  const Eigen::Matrix3d inverse = sums.topLeftCorner<3, 3>().inverse();
  if (!(inverse(0, 0) > 0 && inverse(0, 0) < kMostLeverage)) return std::nullopt;
  const Eigen::Vector3d plane = inverse * sums.col(3).head<3>();
  const double squares_m2 = std::max(0.0, sums(3, 3) - plane.dot(sums.col(3).head<3>()));
  return GroundLevel{static_cast<float>(plane[0]),
                     static_cast<float>(std::sqrt(squares_m2 / (count - 3))),
                     static_cast<float>(inverse(0, 0)), plane.tail<2>().cast<float>()};
}

}  // namespace revisit::sightline
