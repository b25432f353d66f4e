#include "algorithms/layers/surface/backdrop.h"

#include <algorithm>

namespace revisit {

void AddToBackdrop(const Surface& surface, const Indices& chosen, bool with_colour,
                   SiteCloud& cloud) {
  constexpr float kDrawnPoints = 150'000;
  const float voxel_m =
      surface.cell_m * std::max(1.0f, std::sqrt(surface.points_m.size() / kDrawnPoints));
  for (const uint32_t i : OnePerVoxel(Select(surface.points_m, chosen), voxel_m)) {
    cloud.points_m.push_back(surface.origin_m + surface.points_m[chosen[i]].cast<double>());
    if (with_colour) cloud.colours.push_back(surface.surfels[chosen[i]].colour);
  }
}

}  // namespace revisit
