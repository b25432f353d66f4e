#include "algorithms/detectors/planesdf/change_mask.h"

#include <algorithm>

namespace revisit::planesdf {
namespace {

constexpr int kDilationCells = 2;

CellState CompareCell(float height, const Eigen::Vector2i& low, const HeightMap& target,
                      float threshold) {
  CellState state = CellState::kUnknown;
  for (int corner = 0; corner < 4; ++corner) {
    const int x = low.x() + (corner & 1);
    const int y = low.y() + (corner >> 1);
    if (!target.Contains(x, y) || target(x, y) == kUnobserved) continue;
    if (std::abs(target(x, y) - height) <= threshold) return CellState::kUnchanged;
    state = CellState::kChanged;
  }
  return state;
}

}  // namespace

Image<CellState> CompareHeights(const VolumePair& pair, const Options& options) {
  const HeightMap& heights = pair.source.highest;
  const auto threshold = static_cast<float>(options.height_threshold_m / options.voxel_m);
  Image<CellState> states(heights.width, heights.height, CellState::kUnknown);
  for (int y = 0; y < heights.height; ++y) {
    for (int x = 0; x < heights.width; ++x) {
      if (heights(x, y) == kUnobserved) continue;
      const Eigen::Vector2i low =
          VoxelOf(pair.T_target_source * Eigen::Vector3f(x, y, 0), 1).head<2>();
      states(x, y) = CompareCell(heights(x, y), low, pair.target.highest, threshold);
      if (options.look_under && states(x, y) == CellState::kUnchanged) {
        states(x, y) = CompareCell(pair.source.lowest(x, y), low, pair.target.lowest, threshold);
      }
    }
  }
  return states;
}

std::vector<Cells> FindBlobs(const CellMask& changed, const Image<uint32_t>& objects,
                             size_t least_cells) {
  CellMask mask(changed.width, changed.height);
  for (const Cells& component : ConnectedComponents(changed)) {
    if (component.size() >= least_cells) Stamp(component, kDilationCells, mask);
  }
  // For each object, its covered cells less the others.
  std::vector<int> lead(std::ranges::max(objects.pixels) + 1);
  for (size_t i = 0; i < mask.pixels.size(); ++i)
    lead[objects.pixels[i]] += mask.pixels[i] != 0 ? 1 : -1;
  for (size_t i = 0; i < mask.pixels.size(); ++i) {
    mask.pixels[i] = objects.pixels[i] != 0 && (mask.pixels[i] != 0 || lead[objects.pixels[i]] > 0);
  }
  return ConnectedComponents(std::move(mask));
}

}  // namespace revisit::planesdf
