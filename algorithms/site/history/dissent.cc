#include "algorithms/site/history/dissent.h"

namespace revisit::history {
namespace {

// The centres of its voxels of surface, in the site's frame.
std::vector<Eigen::Vector3d> SurfaceVoxels(const Imprint& imprint) {
  std::vector<Eigen::Vector3d> centers_m;
  const auto& blocks = imprint.spaces.blocks;
  for (size_t i = 0; i < blocks.size(); ++i) {
    const std::vector<Space>& spaces = blocks.values()[i].voxels;
    for (int offset = 0; offset < std::ssize(spaces); ++offset) {
      if (spaces[offset] != Space::kSurface) continue;
      const Eigen::Vector3f center_m =
          imprint.spaces.CenterOf(VoxelInBlock(blocks.voxels()[i], offset));
      centers_m.emplace_back(imprint.lattice.origin_m + center_m.cast<double>());
    }
  }
  return centers_m;
}

// What an imprint says of another's voxel, which may be larger than its own.
Space SpaceAround(const Imprint& imprint, const Eigen::Vector3d& center_m, double voxel_m) {
  const Space space = imprint.At(center_m);
  if (space != Space::kFree || voxel_m <= imprint.lattice.voxel_m) return space;
  for (int face = 0; face < 6; ++face) {
    const Eigen::Vector3d step_m =
        (face < 3 ? 0.5 : -0.5) * voxel_m * Eigen::Vector3d::Unit(face % 3);
    if (imprint.At(center_m + step_m) != Space::kFree) return Space::kGrazed;
  }
  return space;
}

void AddClusters(const std::vector<Eigen::Vector3d>& voxels_m, double voxel_m,
                 const Eigen::Vector3d& up, uint32_t member, std::vector<Dissent>& found) {
  constexpr size_t kLeastVoxels = 4;
  std::vector<Eigen::Vector3f> offsets_m;
  for (const Eigen::Vector3d& at_m : voxels_m)
    offsets_m.emplace_back((at_m - voxels_m.front()).cast<float>());
  for (const Indices& cluster : ClusterPoints(offsets_m, static_cast<float>(2.3 * voxel_m))) {
    Dissent dissent{member, cluster.size()};
    Eigen::AlignedBox1d levels_m;
    for (const uint32_t i : cluster) {
      dissent.box_m.extend(voxels_m[i]);
      levels_m.extend(up.transpose() * voxels_m[i]);
    }
    if (cluster.size() >= kLeastVoxels && levels_m.volume() > 1.5 * voxel_m)
      found.push_back(dissent);
  }
}

}  // namespace

Result<std::vector<Dissent>> FindDissent(Archive& archive, size_t index, const Indices& earlier) {
  REVISIT_ASSIGN(const auto own, archive.ImprintOf(index));
  const Eigen::Vector3d& up = archive.member(index).session->alignment.value().up;
  std::vector<Eigen::Vector3d> unanswered_m = SurfaceVoxels(*own);
  std::vector<std::shared_ptr<const Imprint>> newer;
  std::vector<Dissent> found;
  for (const uint32_t member : earlier) {
    REVISIT_ASSIGN(const auto other, archive.ImprintOf(member));
    std::vector<Eigen::Vector3d> came_m;
    std::erase_if(unanswered_m, [&](const Eigen::Vector3d& at_m) {
      const Space space = SpaceAround(*other, at_m, own->lattice.voxel_m);
      if (space == Space::kFree) came_m.push_back(at_m);
      return space == Space::kFree || space == Space::kSurface;
    });
    std::vector<Eigen::Vector3d> went_m = SurfaceVoxels(*other);
    std::erase_if(went_m, [&](const Eigen::Vector3d& at_m) {
      const auto has_word = [&](const std::shared_ptr<const Imprint>& one) {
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
  std::ranges::stable_sort(found, std::greater{}, &Dissent::voxels);
  return found;
}

}  // namespace revisit::history
