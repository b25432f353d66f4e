#include "algorithms/site/history/mismatches.h"

namespace revisit::history {
namespace {

// The centres of its voxels of surface, in the site's frame.
std::vector<Eigen::Vector3d> SurfaceVoxels(const SeenSpace& seen_space) {
  std::vector<Eigen::Vector3d> centers_m;
  const auto& blocks = seen_space.spaces.blocks;
  for (size_t i = 0; i < blocks.size(); ++i) {
    const std::vector<Space>& spaces = blocks.values()[i].voxels;
    for (int offset = 0; offset < std::ssize(spaces); ++offset) {
      if (spaces[offset] != Space::kSurface) continue;
      const Eigen::Vector3f center_m =
          seen_space.spaces.CenterOf(VoxelInBlock(blocks.voxels()[i], offset));
      centers_m.emplace_back(seen_space.lattice.origin_m + center_m.cast<double>());
    }
  }
  return centers_m;
}

// What a seen space says of another's voxel, which may be larger than its own.
Space SpaceAround(const SeenSpace& seen_space, const Eigen::Vector3d& center_m, double voxel_m) {
  const Space space = seen_space.At(center_m);
  if (space != Space::kFree || voxel_m <= seen_space.lattice.voxel_m) return space;
  for (int face = 0; face < 6; ++face) {
    const Eigen::Vector3d step_m =
        (face < 3 ? 0.5 : -0.5) * voxel_m * Eigen::Vector3d::Unit(face % 3);
    if (seen_space.At(center_m + step_m) != Space::kFree) return Space::kGrazed;
  }
  return space;
}

void AddClusters(const std::vector<Eigen::Vector3d>& voxels_m, double voxel_m,
                 const Eigen::Vector3d& up, uint32_t member, std::vector<Mismatch>& found) {
  constexpr size_t kLeastVoxels = 4;
  std::vector<Eigen::Vector3f> offsets_m;
  for (const Eigen::Vector3d& at_m : voxels_m)
    offsets_m.emplace_back((at_m - voxels_m.front()).cast<float>());
  for (const Indices& cluster : ClusterPoints(offsets_m, static_cast<float>(2.3 * voxel_m))) {
    Mismatch mismatch{member, cluster.size()};
    Eigen::AlignedBox1d levels_m;
    for (const uint32_t i : cluster) {
      mismatch.box_m.extend(voxels_m[i]);
      levels_m.extend(up.transpose() * voxels_m[i]);
    }
    if (cluster.size() >= kLeastVoxels && levels_m.volume() > 1.5 * voxel_m)
      found.push_back(mismatch);
  }
}

}  // namespace

Result<std::vector<Mismatch>> FindMismatches(SessionSeries& series, size_t index,
                                             const Indices& earlier) {
  REVISIT_ASSIGN(const auto own, series.SeenSpaceOf(index));
  const Eigen::Vector3d& up = series.member(index).session->alignment.value().up;
  std::vector<Eigen::Vector3d> unanswered_m = SurfaceVoxels(*own);
  std::vector<std::shared_ptr<const SeenSpace>> newer;
  std::vector<Mismatch> found;
  for (const uint32_t member : earlier) {
    REVISIT_ASSIGN(const auto other, series.SeenSpaceOf(member));
    std::vector<Eigen::Vector3d> came_m;
    std::erase_if(unanswered_m, [&](const Eigen::Vector3d& at_m) {
      const Space space = SpaceAround(*other, at_m, own->lattice.voxel_m);
      if (space == Space::kFree) came_m.push_back(at_m);
      return space == Space::kFree || space == Space::kSurface;
    });
    std::vector<Eigen::Vector3d> went_m = SurfaceVoxels(*other);
    std::erase_if(went_m, [&](const Eigen::Vector3d& at_m) {
      const auto has_word = [&](const std::shared_ptr<const SeenSpace>& one) {
        return one->At(at_m) == Space::kFree || one->At(at_m) == Space::kSurface;
      };
      return SpaceAround(*own, at_m, other->lattice.voxel_m) != Space::kFree ||
             std::ranges::any_of(newer, has_word);
    });
    const double voxel_m = std::max(own->lattice.voxel_m, other->lattice.voxel_m);
    AddClusters(came_m, voxel_m, up, member, found);
    AddClusters(went_m, voxel_m, up, member, found);
    newer.push_back(other);
  }
  std::ranges::stable_sort(found, std::greater{}, &Mismatch::voxels);
  return found;
}

}  // namespace revisit::history
