#include "algorithms/detectors/planesdf/displaced.h"

namespace revisit::planesdf {
namespace {

// About the source's plane of the pair.
Eigen::AlignedBox3f BoxOfBlobM(const Direction& direction, uint32_t pair, const Side& side,
                               const Blob& blob) {
  const Eigen::Isometry3f T_plane_local = direction.IntoPlane(pair);
  Eigen::AlignedBox3f box_m;
  for (const uint32_t surfel : blob.surfels)
    box_m.extend(T_plane_local * side.surface.points_m[surfel]);
  return box_m;
}

// Whether much of the island lies in or under the box.
bool IsCovered(const Direction& direction, const Blob& island, Eigen::AlignedBox3f box_m) {
  if (box_m.min().z() > direction.options.fusing_distance_m || box_m.max().z() < 0) return false;
  box_m.min().z() = -INFINITY;
  box_m.max().z() = INFINITY;
  const Eigen::Isometry3f T_plane_local = direction.IntoPlane(island.pair);
  const auto is_inside = [&](uint32_t surfel) {
    return box_m.exteriorDistance(T_plane_local * direction.InTargetM({surfel, island.pair})) <=
           direction.CellM();
  };
  return 4 * std::ranges::count_if(island.surfels, is_inside) >= std::ssize(island.surfels);
}

bool SidesRemain(const Direction& direction, const Blob& island) {
  constexpr double kLeastSharedShare = 0.9;
  const Eigen::Isometry3f T_plane_local = direction.IntoPlane(island.pair);
  const float below_top_m = BoxOfBlobM(direction, island.pair, direction.source, island).max().z() -
                            1.5f * direction.CellM();
  double sides = 0;
  double shared = 0;
  for (const uint32_t surfel : island.surfels) {
    if ((T_plane_local * direction.source.surface.points_m[surfel]).z() > below_top_m) continue;
    sides += 1;
    shared += direction.IsShared({surfel, island.pair});
  }
  return shared >= kLeastSharedShare * sides;
}

}  // namespace

std::vector<Blob> FindDisplaced(const Direction& direction, const std::vector<Blob>& islands,
                                const std::vector<Blob>& of_target) {
  std::vector<Blob> displaced;
  for (const Blob& island : islands) {
    const bool remains = SidesRemain(direction, island);
    const auto displaces = [&](const Blob& other) {
      // What stands on or hangs over a thing leaves it there, but not what is new down to the
      // plane.
      return (other.is_island || !remains) &&
             IsCovered(direction, island,
                       BoxOfBlobM(direction, island.pair, direction.target, other));
    };
    if (std::ranges::any_of(of_target, displaces)) displaced.push_back(island);
  }
  return displaced;
}

}  // namespace revisit::planesdf
