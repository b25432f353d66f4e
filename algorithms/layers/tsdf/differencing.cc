#include "algorithms/layers/tsdf/differencing.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

namespace revisit::tsdf {
namespace {

// Calls label(block, labels) for each block, on all threads, and keeps the blocks that got a label.
template <typename Labeller>
Labels LabelBlocks(const std::vector<Eigen::Vector3i>& blocks, float voxel_m, Labeller label) {
  std::vector<Block<uint8_t>> results(blocks.size());
  tbb::parallel_for(size_t{0}, blocks.size(), [&](size_t i) {
    label(blocks[i], results[i].Expanded());
    if (std::ranges::count(results[i].voxels, 1) == 0) results[i] = {};
  });
  Labels labels(voxel_m);
  for (size_t i = 0; i < blocks.size(); ++i) {
    if (!results[i].uniform()) labels.blocks[blocks[i]] = std::move(results[i]);
  }
  return labels;
}

// For each voxel of a block, the labels within `reach`. Each pass sums along the fastest axis and
// makes it the slowest, so three passes restore the order.
std::vector<int> CountAround(const Labels& labels, const Eigen::Vector3i& block, int reach) {
  const int side = kBlockSide + 2 * reach;
  const std::vector<uint8_t> cube = labels.ReadCube(kBlockSide * block.array() - reach, side);
  std::vector<int> counts(cube.begin(), cube.end());
  for (int pass = 0; pass < 3; ++pass) {
    const size_t lines = counts.size() / side;
    std::vector<int> summed(lines * kBlockSide);
    for (size_t line = 0; line < lines; ++line) {
      const int* const from = &counts[line * side];
      int sum = 0;
      for (int i = 0; i < 2 * reach; ++i) sum += from[i];
      for (int i = 0; i < kBlockSide; ++i) {
        sum += from[i + 2 * reach];
        summed[i * lines + line] = sum;
        sum -= from[i];
      }
    }
    counts = std::move(summed);
  }
  return counts;
}

bool Differ(const Voxel& a, const Voxel& b, int threshold, bool across_surface) {
  if (!a.observed() || !b.observed()) return false;
  const auto [low, high] = std::minmax(a.distance, b.distance);
  // Distances along rays also differ with the angle of view, but their signs do not.
  return across_surface ? low < threshold / 4 && high > threshold : high - low > threshold;
}

Voxel KeepEmptier(const Voxel& lasting, const Voxel& seen, int threshold) {
  if (!lasting.observed() || !seen.observed()) return Fuse(lasting, seen);
  const bool one_is_free = (lasting.distance == kFree) != (seen.distance == kFree);
  if (!one_is_free && std::abs(lasting.distance - seen.distance) <= threshold) {
    return Fuse(lasting, seen);
  }
  return lasting.distance > seen.distance ? lasting : seen;
}

}  // namespace

Labels Erode(const Labels& labels, int reach, double share) {
  const double needed = share * std::pow(2 * reach + 1, 3);
  return LabelBlocks(labels.blocks.voxels(), labels.voxel_m(), [&](const auto& block, auto& kept) {
    const Block<uint8_t>& given = *labels.blocks.Find(block);
    const std::vector<int> counts = CountAround(labels, block, reach);
    for (int i = 0; i < kBlockVoxels; ++i) kept[i] = given[i] && counts[i] > needed;
  });
}

Labels Dilate(const Labels& labels, int reach) {
  const int block_reach = (reach + kBlockSide - 1) / kBlockSide;
  VoxelGrid<uint8_t> reached(1);
  for (const Eigen::Vector3i& block : labels.blocks.voxels()) {
    ForEachCell(block.array() - block_reach, block.array() + block_reach,
                [&](const Eigen::Vector3i& near) { reached[near] = 1; });
  }
  return LabelBlocks(reached.voxels(), labels.voxel_m(), [&](const auto& block, auto& grown) {
    const std::vector<int> counts = CountAround(labels, block, reach);
    for (int i = 0; i < kBlockVoxels; ++i) grown[i] = counts[i] > 0;
  });
}

Labels FindDynamicClusters(const Volume& a, const Volume& b, const TsdfOptions& options) {
  const int threshold = options.StoredThreshold();
  const Labels raw =
      LabelBlocks(a.blocks.voxels(), a.voxel_m(), [&](const auto& block, auto& differs) {
        const Block<Voxel>& of_a = *a.blocks.Find(block);
        const Block<Voxel>* of_b = b.blocks.Find(block);
        if (of_b == nullptr || (of_a.uniform() && of_b->uniform())) return;
        for (int i = 0; i < kBlockVoxels; ++i) {
          differs[i] = Differ(of_a[i], (*of_b)[i], threshold, options.check_surfaces);
        }
      });
  return Dilate(Erode(raw, options.erosion, options.erosion_share), options.dilation);
}

void UpdateStatic(Volume& lasting, const Volume& session, const Labels& clusters,
                  const TsdfOptions& options) {
  const int threshold = options.StoredThreshold();
  for (const Eigen::Vector3i& block : session.blocks.voxels()) lasting.blocks[block];
  tbb::parallel_for(size_t{0}, session.blocks.size(), [&](size_t number) {
    const Eigen::Vector3i& block = session.blocks.voxels()[number];
    const Block<Voxel>& seen = session.blocks.values()[number];
    Block<Voxel>& kept = lasting.blocks.values()[lasting.blocks.index().Find(block)];
    const Block<uint8_t>* dynamic = clusters.blocks.Find(block);
    if (!seen.uniform()) kept.Expanded();
    for (int i = 0; i < std::ssize(kept.voxels); ++i) {
      kept.voxels[i] = dynamic && (*dynamic)[i] ? KeepEmptier(kept[i], seen[i], threshold)
                                                : Fuse(kept[i], seen[i]);
    }
    Compact(kept);
  });
}

}  // namespace revisit::tsdf
