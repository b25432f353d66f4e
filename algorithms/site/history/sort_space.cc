#include "algorithms/site/history/sort_space.h"

#include "algorithms/geometry/clusters.h"
#include "algorithms/layers/counts/count_layer.h"
#include "algorithms/layers/views/votes.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit::history {
namespace {

// One point from each voxel of the surface, less what the session itself also saw through.
Result<std::vector<Eigen::Vector3f>> LastingPoints(Session& session, const Surface& surface,
                                                   float voxel_m, Progress& progress) {
  std::vector<Query> probes;
  for (const uint32_t i : OnePerVoxel(surface.points_m, voxel_m)) {
    probes.push_back(
        {surface.points_m[i], surface.noise.SigmaM(surface.surfels[i].nearest_range_m)});
  }
  const Margin margin = {.floor_m = surface.cell_m, .sigmas = 2, .scan_noise = surface.noise};
  REVISIT_ASSIGN(const std::vector<Votes> votes,
                 CastVotes(session, surface.origin_m, probes, margin, progress));
  std::vector<Eigen::Vector3f> lasting_m;
  for (size_t i = 0; i < probes.size(); ++i) {
    if (2 * votes[i].passed <= votes[i].ended) lasting_m.push_back(probes[i].point_m);
  }
  return lasting_m;
}

// A ray may cross a voxel beside what is in it, as it does over a floor. It cannot cross all the
// voxels around it too. A planar lidar's rays have only four of the six to cross.
Block<Space> FreeInBlock(const posterior::CountGrid& counts, const Eigen::Vector3i& block,
                         bool planar) {
  constexpr int kSide = kBlockSide + 2;
  const std::vector<posterior::Counts> cube =
      counts.ReadCube(kBlockSide * block.array() - 1, kSide);
  Block<Space> sorted;
  std::vector<Space>& spaces = sorted.Expanded();
  for (int offset = 0; offset < kBlockVoxels; ++offset) {
    const Eigen::Vector3i at = VoxelInBlock({0, 0, 0}, offset).array() + 1;
    const int middle = at.x() + kSide * (at.y() + kSide * at.z());
    if (cube[middle].passes == 0) continue;
    int crossed = 0;
    for (const int step : {-1, 1, -kSide, kSide, -kSide * kSide, kSide * kSide}) {
      crossed += cube[middle + step].passes > 0;
    }
    spaces[offset] = crossed >= (planar ? 4 : 6) ? Space::kFree : Space::kGrazed;
  }
  if (std::ranges::count(spaces, spaces.front()) == kBlockVoxels) sorted = {{spaces.front()}};
  return sorted;
}

void MarkSurface(const std::vector<Eigen::Vector3f>& lasting_m, BlockGrid<Space>& spaces) {
  for (const Eigen::Vector3f& point_m : lasting_m) {
    spaces.Edit(spaces.VoxelAt(point_m)) = Space::kSurface;
    const Eigen::Array3f reach_m = Eigen::Array3f::Constant(0.6f * spaces.voxel_m());
    ForEachCell(spaces.VoxelAt(point_m.array() - reach_m),
                spaces.VoxelAt(point_m.array() + reach_m), [&](const Eigen::Vector3i& voxel) {
                  if (spaces.Get(voxel) == Space::kFree) spaces.Edit(voxel) = Space::kGrazed;
                });
  }
}

}  // namespace

Result<SortedSpace> SortSpace(Session& session, const Surface& surface, const Lattice& lattice,
                              Progress& progress) {
  REVISIT_ASSIGN(const SessionViews* const views, SessionViews::Of(session));
  REVISIT_ASSIGN(const posterior::CountGrid counts,
                 posterior::CountSession(session, lattice, progress));
  SortedSpace sorted{BlockGrid<Space>(lattice.voxel_m)};
  const std::vector<Eigen::Vector3i>& blocks = counts.blocks.voxels();
  for (const Eigen::Vector3i& block : blocks) sorted.spaces.blocks[block];
  REVISIT_TRY(ParallelForEach(blocks.size(), progress, [&](size_t i) {
    sorted.spaces.blocks.values()[i] = FreeInBlock(counts, blocks[i], views->sampling().planar);
  }));
  REVISIT_ASSIGN(sorted.lasting_m, LastingPoints(session, surface, lattice.voxel_m, progress));
  MarkSurface(sorted.lasting_m, sorted.spaces);
  return sorted;
}

}  // namespace revisit::history
