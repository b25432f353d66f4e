#include "algorithms/layers/surface/cell_sums.h"

#include <algorithm>

namespace revisit {

CellSums::CellSums(float cell_m) : cells_(cell_m) {
  constexpr size_t kUsualCells = 100'000;  // Room that is never used costs no memory.
  cells_.Reserve(kUsualCells);
  paints_.reserve(kUsualCells);
}

void CellSums::Add(const std::vector<Return>& returns) {
  ++scan_;
  for (const Return& one : returns) {
    const Eigen::Vector3i voxel = cells_.VoxelAt(one.point_m);
    Shape& shape = cells_[voxel];
    shape.offset_m += one.point_m - cells_.CornerOf(voxel);
    shape.nearest_range_m2 = std::min(shape.nearest_range_m2, one.range_m2);
    shape.scans += (shape.last_scan != scan_ || shape.returns == 0) && shape.scans < UINT16_MAX;
    shape.last_scan = scan_;
    shape.returns += 1;
    if (!one.has_colour) continue;
    if (paints_.size() < cells_.size()) paints_.resize(cells_.size());
    Paint& paint = paints_[&shape - cells_.values().data()];
    const Eigen::Vector2f chroma = ChromaOf(one.colour);
    paint.colour += Eigen::Vector4f(one.colour[0], one.colour[1], one.colour[2], 1);
    paint.chroma += Eigen::Vector4f(chroma.x(), chroma.y(), chroma.squaredNorm(), 0);
  }
}

void CellSums::AppendTo(Surface& surface) const {
  surface.has_colour |= !paints_.empty();
  for (size_t i = 0; i < cells_.size(); ++i) {
    const Shape& shape = cells_.values()[i];
    surface.points_m.push_back(cells_.CornerOf(cells_.voxels()[i]) +
                               shape.offset_m / shape.returns);
    Surfel& surfel = surface.surfels.emplace_back(
        Surfel{.nearest_range_m = std::sqrt(shape.nearest_range_m2),
               .returns = static_cast<uint16_t>(std::min<uint32_t>(shape.returns, UINT16_MAX)),
               .scans = shape.scans});
    if (i >= paints_.size() || paints_[i].colour[3] == 0) continue;
    const Eigen::Vector4f colour = paints_[i].colour / paints_[i].colour[3];
    const Eigen::Vector4f chroma = paints_[i].chroma / paints_[i].colour[3];
    for (int channel = 0; channel < 3; ++channel) {
      surfel.colour[channel] = std::min(255L, std::lround(colour[channel]));
    }
    const float variance = chroma[2] - chroma.head<2>().squaredNorm();
    surfel.colour_spread = std::lround(255 * std::sqrt(std::clamp(variance, 0.0f, 1.0f)));
  }
}

}  // namespace revisit
