#pragma once

#include <Eigen/Core>
#include <span>
#include <string_view>

#include "algorithms/geometry/block_grid.h"
#include "algorithms/pipeline/session.h"

namespace revisit {

// Volumes are stored in tiles of 4 x 4 x 4 blocks.
inline constexpr int kTileBlocks = 4;

// Where a volume's voxels lie on the site. Tiles are counted from the site's own origin, so the
// voxels of all sessions coincide, while each volume's floats stay small.
struct Lattice {
  double voxel_m = 0;
  Eigen::Vector3d origin_m = Eigen::Vector3d::Zero();  // The corner of a tile.

  double tile_m() const { return kTileBlocks * kBlockSide * voxel_m; }

  // The lattice whose origin is nearest to the start of an aligned session.
  static Lattice Near(const Session& session, double voxel_m);
};

// Fails, naming `method`, unless the session's rays sweep out a volume: those of a survey are
// unknown, and those of a planar lidar do only if `planar_will_do`.
Status CheckSweepsVolume(Session& session, std::string_view method, bool planar_will_do);

// `wanted_m`, or if that is 0 the first of 2, 3, 5, 10, 20, 40, ... cm that is at least `cells`
// times the coarsest session's cell. So few sizes mean that a stored volume serves most later
// comparisons. Fails if `wanted_m` is so far below the data's own detail that it could only exhaust
// memory.
Result<double> ChooseVoxelM(std::span<Session* const> sessions, double wanted_m, double cells);

}  // namespace revisit
