#include "algorithms/detectors/sightline/surveys/survey_cover.h"

#include <algorithm>
#include <bit>

#include "algorithms/geometry/plane_map.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/geometry/upright.h"

namespace revisit::sightline {
namespace {

constexpr float kTileCells = 40;
constexpr int kCoverTiles = 5;
constexpr size_t kFewestSurfelsInTile = 30;

}  // namespace

bool LacksGround(const Surface& surface, const Eigen::Vector3f& up) {
  constexpr double kLeastLevelShare = 0.08;
  MomentGrid grid(4 * surface.cell_m);
  for (const Eigen::Vector3f& point_m : surface.points_m) grid.Add(point_m, 1);
  const PlaneMap map(grid);
  const auto level = std::ranges::count_if(map.planes(), [&](const LocalPlane& plane) {
    return plane.flatness > 0.5f && std::abs(plane.normal.dot(up)) > 0.7f;
  });
  return level < kLeastLevelShare * grid.size();
}

SurveyCover::SurveyCover(const Surface& surface, const Eigen::Vector3f& up, float cell_m)
    : to_upright_(UprightAxes(up)), bases_m_(kTileCells * cell_m) {
  VoxelGrid<std::vector<float>> levels_m(1);
  for (const Eigen::Vector3f& point_m : surface.points_m)
    levels_m[TileOf(point_m)].push_back(up.dot(point_m));

  struct Around {
    std::vector<float> bases_m;
    unsigned sides = 0;
  };
  VoxelGrid<Around> tiles(1);
  for (size_t i = 0; i < levels_m.size(); ++i) {
    if (levels_m.values()[i].size() < kFewestSurfelsInTile) continue;
    const float base_m = Quantile(levels_m.values()[i], 0.02);
    for (int x = -kCoverTiles; x <= kCoverTiles; ++x) {
      for (int y = -kCoverTiles; y <= kCoverTiles; ++y) {
        Around& around = tiles[levels_m.voxels()[i] + Eigen::Vector3i(x, y, 0)];
        around.bases_m.push_back(base_m);
        around.sides |= x == 0 && y == 0 ? 0b1111U : 1U << ((x > 0) + 2 * (y > 0));
      }
    }
  }
  for (size_t i = 0; i < tiles.size(); ++i) {
    if (std::popcount(tiles.values()[i].sides) > 1)
      bases_m_[tiles.voxels()[i]] = Quantile(tiles.values()[i].bases_m, 0.3);
  }
}

Eigen::Vector3i SurveyCover::TileOf(const Eigen::Vector3f& point_m) const {
  const Eigen::Vector3f upright_m = to_upright_ * point_m;
  return bases_m_.VoxelAt({upright_m.x(), upright_m.y(), 0});
}

std::optional<float> SurveyCover::BaseAround(const Eigen::Vector3f& point_m) const {
  const float* base_m = bases_m_.Find(TileOf(point_m));
  return base_m ? std::optional(*base_m) : std::nullopt;
}

}  // namespace revisit::sightline
