#include "algorithms/layers/tsdf/integrator.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace revisit::tsdf {
namespace {

uint16_t StoredWeight(float weight) { return std::min<float>(weight, UINT16_MAX); }

Voxel MeanVoxel(const BlockSums& sums, int i, float weight) {
  const float distance = (sums.distances->distance[i] + sums.free_scans) / weight;
  Voxel voxel = {static_cast<int16_t>(std::rint(kFree * distance)), StoredWeight(weight)};
  if (sums.endings) voxel.ended = std::rint(UINT8_MAX * sums.endings->ended[i] / weight);
  if (sums.colours && sums.colours->weight[i] > 0) {
    for (int c = 0; c < 3; ++c) {
      const float mean = sums.colours->colour[c][i] / sums.colours->weight[i];
      voxel.colour[c] = std::clamp(std::rint(mean), 1.0f, 255.0f);
    }
  }
  return voxel;
}

Block<Voxel> MeanBlock(const BlockSums& sums, int min_weight) {
  Block<Voxel> block;
  if (!sums.distances) {
    if (sums.free_scans >= min_weight) block.voxels[0] = {kFree, StoredWeight(sums.free_scans)};
    return block;
  }
  std::vector<Voxel>& voxels = block.Expanded();
  for (int i = 0; i < kBlockVoxels; ++i) {
    const float weight = sums.distances->weight[i] + sums.free_scans;
    if (weight >= min_weight) voxels[i] = MeanVoxel(sums, i, weight);
  }
  Compact(block);
  return block;
}

}  // namespace

Integrator::Integrator(float voxel_m, float truncation_m)
    : voxel_m_(voxel_m), truncation_m_(truncation_m), blocks_(kBlockSide * voxel_m) {}

Integrator::PlacedScan Integrator::Place(RangeImage image,
                                         const Eigen::Isometry3f& T_volume_sensor) const {
  PlacedScan scan = {std::move(image), T_volume_sensor.inverse()};
  scan.blocks = FindBlocksInView(scan.image, scan.T_sensor_volume, voxel_m_, truncation_m_);
  return scan;
}

void Integrator::Add(const PlacedScan& scan) {
  for (const Eigen::Vector3i& block : scan.blocks.free) ++blocks_[block].free_scans;
  const std::vector<Eigen::Vector3i>& mixed = scan.blocks.mixed;
  for (const Eigen::Vector3i& block : mixed) blocks_[block];
  const auto dense = [&] {
    return std::ranges::count_if(mixed,
                                 [&](const auto& block) { return !!blocks_[block].distances; });
  };
  dense_blocks_ -= dense();
  tbb::parallel_for(size_t{0}, mixed.size(), [&](size_t i) {
    const Eigen::Vector3f first_m = blocks_.CornerOf(mixed[i]).array() + voxel_m_ / 2;
    IntegrateBlock(
        {scan.image, scan.T_sensor_volume * first_m, scan.T_sensor_volume.linear() * voxel_m_,
         truncation_m_, kEndingVoxels * voxel_m_},
        blocks_.values()[blocks_.index().Find(mixed[i])]);
  });
  dense_blocks_ += dense();
  voxels_ = blocks_.size() + dense_blocks_ * (kBlockVoxels - 1);
}

size_t Integrator::VoxelsWith(const PlacedScan& scan) const {
  return std::max(voxels_.load(),
                  scan.blocks.free.size() + scan.blocks.mixed.size() * kBlockVoxels);
}

Volume Integrator::Finish(int min_weight) {
  VoxelGrid<BlockSums> sums = std::exchange(blocks_, VoxelGrid<BlockSums>(blocks_.voxel_m()));
  std::vector<Block<Voxel>> means(sums.size());
  tbb::parallel_for(size_t{0}, sums.size(), [&](size_t i) {
    means[i] = MeanBlock(std::exchange(sums.values()[i], {}), std::max(min_weight, 1));
  });
  Volume volume(voxel_m_);
  for (size_t i = 0; i < means.size(); ++i) {
    if (means[i].uniform() && !means[i][0].observed()) continue;
    volume.blocks[sums.voxels()[i]] = std::move(means[i]);
  }
  return volume;
}

}  // namespace revisit::tsdf
