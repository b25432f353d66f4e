#include "algorithms/alignment/site_reference.h"

#include "algorithms/layers/surface/surface_layer.h"

namespace revisit {
namespace {

constexpr int kSessionsPerPlace = 3;
constexpr float kPlaceVoxels = 16;  // The side of the places that sessions are counted in.

struct Place {
  int sessions = 0;
  const Session* last = nullptr;

  // Notes that a session has surface here. False once enough others have.
  bool Takes(const Session* session) {
    sessions += last != session;
    last = session;
    return sessions <= kSessionsPerPlace;
  }
};

Status AddSurface(Session& session, const Eigen::Vector3d& origin_m, const RegionFilter& wanted,
                  MomentGrid& grid, Progress& progress) {
  REVISIT_ASSIGN(const Surface surface, LoadSurface(session, origin_m, wanted, progress));
  for (size_t i = 0; i < surface.points_m.size(); ++i) {
    // Stray cells at the fringe of a noisy surface have few returns.
    grid.Add(surface.points_m[i], std::min<float>(surface.surfels[i].returns, 50));
  }
  return {};
}

}  // namespace

Result<MomentGrid> GatherWholeSite(std::span<Session* const> placed,
                                   const Eigen::Vector3d& origin_m, float voxel_m,
                                   Progress& progress) {
  MomentGrid site(voxel_m);
  VoxelGrid<Place> places(kPlaceVoxels * voxel_m);
  for (Session* const session : placed) {
    const auto wanted = [&](const Eigen::AlignedBox3f& tile) {
      bool needed = false;
      for (int corner = 0; corner < 8; ++corner) {
        const auto type = static_cast<Eigen::AlignedBox3f::CornerType>(corner);
        needed |= places[places.VoxelAt(tile.corner(type))].Takes(session);
      }
      return needed;
    };
    REVISIT_TRY(AddSurface(*session, origin_m, wanted, site, progress));
  }
  return site;
}

Result<MomentGrid> GatherSiteReference(std::span<Session* const> placed,
                                       const Eigen::Vector3d& origin_m,
                                       std::span<const Eigen::Vector3f> region_m, float voxel_m,
                                       Progress& progress) {
  VoxelGrid<Place> places(kPlaceVoxels * voxel_m);
  Eigen::AlignedBox3f bounds;
  for (const Eigen::Vector3f& point_m : region_m) {
    places[places.VoxelAt(point_m)];
    bounds.extend(point_m);
  }
  bounds = {bounds.min().array() - places.voxel_m(), bounds.max().array() + places.voxel_m()};

  MomentGrid reference(voxel_m);
  for (Session* const session : placed) {
    const auto wanted = [&](const Eigen::AlignedBox3f& tile) {
      if (!tile.intersects(bounds)) return false;
      const Eigen::AlignedBox3f box = tile.intersection(bounds);
      bool needed = false;
      places.index().ForEachInBox(
          places.VoxelAt(box.min().array() - 3 * voxel_m),
          places.VoxelAt(box.max().array() + 3 * voxel_m),
          [&](uint32_t number) { needed |= places.values()[number].Takes(session); });
      return needed;
    };
    REVISIT_TRY(AddSurface(*session, origin_m, wanted, reference, progress));
  }
  return reference;
}

}  // namespace revisit
