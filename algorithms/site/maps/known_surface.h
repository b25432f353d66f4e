#pragma once

#include <array>
#include <span>
#include <vector>

#include "algorithms/site/maps/site_maps.h"

namespace revisit {

struct KnownPoint {
  std::array<float, 3> point_m;
  uint32_t first_session;  // The first and the last session that saw it, by index.
  uint32_t last_session;
  Rgb colour;  // Black if there is none.
  uint8_t unused;

  Eigen::Vector3f at_m() const { return Eigen::Vector3f(point_m.data()); }
};

// What a run of sessions leaves known: each one's surface, less what a later one saw through.
struct KnownSurface {
  Eigen::Vector3d origin_m = Eigen::Vector3d::Zero();  // In the site's frame.
  float finest_cell_m = 0;
  float coarsest_cell_m = 0;
  std::vector<KnownPoint> points;  // About the origin.
};

// The sessions are in the order of time, and none of their scans is read once they have seen
// spaces. A stored result that leads to this one is built on, and is replaced if `keep` is set.
Result<KnownSurface> GatherKnownSurface(std::span<const DatedSession> sessions,
                                        LayerStore& site_layers, bool keep, Progress& progress);

}  // namespace revisit
