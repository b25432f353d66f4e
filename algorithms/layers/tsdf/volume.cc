#include "algorithms/layers/tsdf/volume.h"

#include <algorithm>
#include <cmath>

namespace revisit::tsdf {

Voxel Fuse(const Voxel& a, const Voxel& b) {
  if (!a.observed() || !b.observed()) return a.observed() ? a : b;
  const int weight = a.weight + b.weight;
  const float share_of_b = static_cast<float>(b.weight) / weight;
  const auto mean = [&]<typename Number>(Number of_a, Number of_b) {
    return static_cast<Number>(std::rint(of_a + share_of_b * (of_b - of_a)));
  };
  Voxel fused = {.distance = mean(a.distance, b.distance),
                 .weight = static_cast<uint16_t>(std::min(weight, UINT16_MAX)),
                 .colour = a.coloured() ? a.colour : b.colour,
                 .ended = mean(a.ended, b.ended)};
  if (a.coloured() && b.coloured()) {
    for (int i = 0; i < 3; ++i) fused.colour[i] = mean(a.colour[i], b.colour[i]);
  }
  return fused;
}

void Compact(Block<Voxel>& block) {
  const auto is_free = [](const Voxel& voxel) { return voxel.distance == kFree; };
  if (std::ranges::all_of(block.voxels, is_free)) {
    block = {{{kFree, std::ranges::min(block.voxels, {}, &Voxel::weight).weight}}};
  } else if (std::ranges::none_of(block.voxels, &Voxel::observed)) {
    block = {};
  }
}

std::optional<Reading> ReadAt(const Volume& volume, const Eigen::Vector3f& point_m) {
  constexpr float kLeastObservedShare = 0.3f;
  const Eigen::Array3f between = point_m.array() / volume.voxel_m() - 0.5f;
  const Eigen::Vector3i low = between.floor().cast<int>();
  Reading sum;
  float total = 0;
  ForEachCell(low, low.array() + 1, [&](const Eigen::Vector3i& corner) {
    const float share = (1 - (between - corner.array().cast<float>()).abs()).prod();
    const Voxel voxel = share > 0 ? volume.Get(corner) : Voxel{};
    if (!voxel.observed()) return;
    sum.distance += share * voxel.distance;
    sum.ended += share * voxel.ended;
    total += share;
  });
  if (total < kLeastObservedShare) return std::nullopt;
  return Reading{sum.distance / (total * kFree), sum.ended / (total * UINT8_MAX)};
}

}  // namespace revisit::tsdf
