#include "algorithms/detectors/sightline/floor_levels.h"

#include "algorithms/geometry/upright.h"

namespace revisit::sightline {
namespace {

constexpr float kFloorTileCells = 24;
constexpr int kFloorTiles = 2;          // How many are looked at on each side.
constexpr int kFewestFloorCells = 900;  // A wall has a quarter of this at one level.

}  // namespace

Indices LevelWithSharedFloor(const Side& own, const std::vector<Fate>& fates,
                             const Indices& surfels) {
  if (surfels.empty()) return {};
  const Eigen::Matrix3f to_tiles =
      Eigen::Vector3f(1 / kFloorTileCells, 1 / kFloorTileCells, 1).asDiagonal() *
      UprightAxes(own.scale.up);
  VoxelGrid<int> shared(own.surface.cell_m);
  for (uint32_t surfel = 0; surfel < fates.size(); ++surfel) {
    if (fates[surfel] == Fate::kShared) ++shared[shared.VoxelAt(to_tiles * own.PointM(surfel))];
  }
  const Eigen::Vector3i across(kFloorTiles, kFloorTiles, 0);
  Indices level = surfels;
  std::erase_if(level, [&](uint32_t surfel) {
    const float cell_m = own.surface.cell_m;
    for (const float rise_m : {-2.4f * cell_m, 2.4f * cell_m}) {
      if (own.index.AnyWithin(own.PointM(surfel) + rise_m * own.scale.up, 1.2f * cell_m))
        return true;
    }
    const Eigen::Vector3f at = to_tiles * own.PointM(surfel);
    const Eigen::Vector3f half_cell(0, 0, cell_m / 2);
    int cells = 0;
    shared.index().ForEachInBox(shared.VoxelAt(at - half_cell) - across,
                                shared.VoxelAt(at + half_cell) + across,
                                [&](uint32_t tile) { cells += shared.values()[tile]; });
    return cells < kFewestFloorCells;
  });
  return level;
}

}  // namespace revisit::sightline
