#include "algorithms/detectors/planesdf/validation.h"

#include <Eigen/LU>
#include <algorithm>

#include "algorithms/detectors/planesdf/descriptor.h"

namespace revisit::planesdf {
namespace {

constexpr int kPatchSide = SdfVolume::kBlockSide;
constexpr size_t kMostPatches = 48;
constexpr float kLeastDeterminant = 2e-5f;
constexpr int kScoreBins = 50;

bool IsKeyVoxel(const SdfPatch& patch, const Eigen::Vector3i& voxel) {
  // Near the truncation the field bends where no surface does.
  if (std::abs(patch.Distance(voxel)) > 0.8f * SdfVolume::kTruncation) return false;
  const float own = patch.Hessian(voxel).determinant();
  if (std::abs(own) < kLeastDeterminant) return false;
  for (int i = 0; i < 27; ++i) {
    if (patch.Hessian(voxel + NeighbourStep(i)).determinant() / own > 1) return false;
  }
  return true;
}

// The voxels from the plane to just over the blob's top, by the block that they are in.
VoxelGrid<std::vector<Eigen::Vector3i>> VoxelsOf(const Cells& blob, const Eigen::AlignedBox3f& box,
                                                 const HeightMap& heights) {
  VoxelGrid<std::vector<Eigen::Vector3i>> blocks(kPatchSide);
  for (const Eigen::Vector2i& cell : blob) {
    for (int z = 1; z <= heights(cell.x(), cell.y()) + 2; ++z) {
      const Eigen::Vector3i voxel(cell.x(), cell.y(), z);
      if (box.exteriorDistance(voxel.cast<float>()) <= 2)
        blocks[voxel / kPatchSide].push_back(voxel);
    }
  }
  return blocks;
}

}  // namespace

std::vector<KeyVoxel> CompareKeyVoxels(const VolumePair& pair, const Cells& blob,
                                       const Eigen::AlignedBox3f& box, const Options& options) {
  const auto blocks = VoxelsOf(blob, box, pair.source.highest);
  std::vector<KeyVoxel> compared;
  for (size_t block = 0; block < blocks.size(); block += 1 + blocks.size() / kMostPatches) {
    const Eigen::Vector3i low = kPatchSide * blocks.voxels()[block];
    const SdfPatch source(low, kPatchSide,
                          [&](const Eigen::Vector3i& voxel) { return pair.source.sdf.At(voxel); });
    std::vector<Eigen::Vector3i> keys = blocks.values()[block];
    std::erase_if(keys, [&](const Eigen::Vector3i& voxel) { return !IsKeyVoxel(source, voxel); });
    if (keys.empty()) continue;
    const SdfPatch target(low, kPatchSide, [&](const Eigen::Vector3i& voxel) {
      return pair.target.sdf.Interpolated(pair.T_target_source * voxel.cast<float>());
    });
    for (const Eigen::Vector3i& key : keys) {
      compared.push_back({key, VoxelSimilarity(source, target, key, options)});
    }
  }
  return compared;
}

float MeanSimilarity(const std::vector<KeyVoxel>& keys) {
  float mean = 0;
  for (const KeyVoxel& key : keys) {
    const int bin = std::min(static_cast<int>(key.similarity * kScoreBins), kScoreBins - 1);
    mean += (bin + 0.5f) / kScoreBins / keys.size();
  }
  return mean;
}

}  // namespace revisit::planesdf
