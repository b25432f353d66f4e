#include "algorithms/detectors/planesdf/sdf_volume.h"

#include <algorithm>

#include "algorithms/geometry/clusters.h"
#include "algorithms/geometry/statistics.h"

namespace revisit::planesdf {
namespace {

constexpr int kSide = SdfVolume::kBlockSide;
constexpr float kReach = SdfVolume::kTruncation;
constexpr float kStepsPerVoxel = 127 / kReach;
// Where points weigh less than this share of a typical one, the field fades into free space.
constexpr float kFreeSpaceWeight = 0.02f;

using BlockRow = Eigen::Array<float, kSide, 1>;
using BlockRows = Eigen::Array<float, kSide, kSide * kSide>;

SdfVolume::Block FuseBlock(const Eigen::Vector3i& index, std::span<const OrientedPoint> points,
                           const Indices& near) {
  float mean_weight = 0;
  for (const uint32_t i : near) mean_weight += points[i].weight / near.size();
  BlockRows weights = BlockRows::Constant(kFreeSpaceWeight * mean_weight);
  BlockRows sums = weights * kReach;
  const BlockRow xs = BlockRow::LinSpaced(0, kSide - 1);
  for (const uint32_t i : near) {
    const Eigen::Vector3f at = points[i].position - (kSide * index).cast<float>();
    const Eigen::Vector3f& normal = points[i].normal;
    const BlockRow dx = xs - at.x();
    for (int z = 0; z < kSide; ++z) {
      for (int y = 0; y < kSide; ++y) {
        const float left = Square(kReach) - Square(y - at.y()) - Square(z - at.z());
        if (left <= 0) continue;
        const BlockRow weight =
            points[i].weight * ((left - dx.square()).max(0) / Square(kReach)).cube();
        weights.col(y + kSide * z) += weight;
        sums.col(y + kSide * z) +=
            weight * (normal.x() * dx + normal.y() * (y - at.y()) + normal.z() * (z - at.z()));
      }
    }
  }
  SdfVolume::Block block{.index = {index.x(), index.y(), index.z()}};
  Eigen::Map<Eigen::Array<int8_t, kSide, kSide * kSide>>(block.distances.data()) =
      (sums / weights * kStepsPerVoxel).round().cast<int8_t>();
  return block;
}

}  // namespace

SdfVolume::SdfVolume(std::vector<Block> blocks) : blocks_(std::move(blocks)) {
  for (const Block& block : blocks_) index_.Add(Eigen::Vector3i(block.index.data()));
}

SdfVolume SdfVolume::Fuse(std::span<const OrientedPoint> points) {
  static_assert(2 * kReach == kSide, "a point reaches two blocks along each axis");
  VoxelGrid<Indices> near(kSide);
  for (uint32_t i = 0; i < points.size(); ++i) {
    const Eigen::Vector3i low = near.VoxelAt(points[i].position.array() - kReach + 0.5f);
    for (int corner = 0; corner < 8; ++corner) {
      near[low + Eigen::Vector3i(corner & 1, corner >> 1 & 1, corner >> 2)].push_back(i);
    }
  }
  std::vector<Block> blocks;
  for (size_t i = 0; i < near.size(); ++i) {
    const Block block = FuseBlock(near.voxels()[i], points, near.values()[i]);
    if (std::ranges::min(block.distances) < 127) blocks.push_back(block);
  }
  return SdfVolume(std::move(blocks));
}

float SdfVolume::At(const Eigen::Vector3i& voxel) const {
  const float to_plane = std::clamp<float>(voxel.z(), -kReach, kReach);
  const uint32_t block = index_.Find({voxel.x() >> 3, voxel.y() >> 3, voxel.z() >> 3});
  if (block == VoxelIndex::kNone) return to_plane;
  const int offset = (voxel.x() & 7) + kSide * ((voxel.y() & 7) + kSide * (voxel.z() & 7));
  return std::min(to_plane, blocks_[block].distances[offset] / kStepsPerVoxel);
}

float SdfVolume::Interpolated(const Eigen::Vector3f& position) const {
  const Eigen::Vector3i low = VoxelOf(position, 1);
  float sum = 0;
  for (int corner = 0; corner < 8; ++corner) {
    const Eigen::Vector3i voxel = low + Eigen::Vector3i(corner & 1, corner >> 1 & 1, corner >> 2);
    sum += (1 - (position - voxel.cast<float>()).array().abs()).prod() * At(voxel);
  }
  return sum;
}

}  // namespace revisit::planesdf
