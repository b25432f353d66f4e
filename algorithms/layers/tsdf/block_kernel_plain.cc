#include <algorithm>
#include <cmath>

#include "algorithms/layers/tsdf/block_kernel.h"

namespace revisit::tsdf {

void IntegrateBlockPlainly(const BlockView& view, BlockSums& sums) {
  const RangeImage& image = view.image;
  for (int i = 0; i < kBlockVoxels; ++i) {
    const Eigen::Vector3f center_m =
        view.first_m + view.steps_m * VoxelInBlock({0, 0, 0}, i).cast<float>();
    const float range_m = image.RangeOf(center_m);
    if (range_m <= 0 || range_m > image.farthest_m) continue;
    const Eigen::Array2f pixel = image.PixelOf(center_m);
    if (!(pixel >= 0 && pixel < Eigen::Array2f(image.range_m.width, image.range_m.height)).all()) {
      continue;
    }
    const int x = static_cast<int>(pixel.x());
    const int y = static_cast<int>(pixel.y());
    const float distance_m = image.range_m(x, y) - range_m;
    if (image.range_m(x, y) == 0 || distance_m < -view.truncation_m) continue;

    const float distance = std::min(distance_m / view.truncation_m, 1.0f);  // Equation 1.
    Made(sums.distances).distance[i] += distance;
    Made(sums.distances).weight[i] += 1;
    if (distance == 1) continue;
    if (std::abs(distance_m) < view.ending_m) Made(sums.endings).ended[i] += 1;
    if (image.colour.pixels.empty()) continue;
    BlockSums::Colours& colours = Made(sums.colours);
    const float weight = 1 - std::abs(distance);
    for (int c = 0; c < 3; ++c)
      colours.colour[c][i] += weight * (image.colour(x, y) >> 8 * c & 255);
    colours.weight[i] += weight;
  }
}

}  // namespace revisit::tsdf
