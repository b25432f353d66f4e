#include "algorithms/detectors/posterior/flip_clusters.h"

#include <algorithm>
#include <numeric>

#include "algorithms/geometry/clusters.h"
#include "algorithms/geometry/point_index.h"

namespace revisit::posterior {
namespace {

constexpr float kLinkVoxels = 3;
constexpr float kRimVoxels = 2.2f;  // How far from a clear flip the others may be.

// A scan sees only some of an object's voxels, so their times may be `slack` epochs apart.
bool Agree(const Flip& a, const Flip& b, int slack) {
  return a.kind == b.kind && std::max(a.before, b.before) < std::min(a.after, b.after) + slack;
}

// The longest run of steps from one epoch to the next that the most flips span.
void DateCluster(const std::vector<Flip>& flips, size_t epochs, FlipCluster& cluster) {
  std::vector<int> spanning(epochs);
  for (const Flip& flip : flips) {
    ++spanning[flip.before];
    --spanning[flip.after];
  }
  std::partial_sum(spanning.begin(), spanning.end(), spanning.begin());
  cluster.before = std::ranges::max_element(spanning) - spanning.begin();
  cluster.after = cluster.before + 1;
  while (spanning[cluster.after] == spanning[cluster.before]) ++cluster.after;
}

}  // namespace

std::vector<FlipCluster> ClusterFlips(const History& history, const std::vector<Flip>& flips,
                                      const PosteriorOptions& options) {
  const float voxel_m = history.voxels.voxel_m();
  const int slack = options.by_scan() ? 2 : 0;
  std::vector<Eigen::Vector3f> points_m;
  for (const Flip& flip : flips) points_m.push_back(history.voxels.values()[flip.voxel].point_m);
  const PointIndex index(points_m, kLinkVoxels * voxel_m);
  const auto is_core = [&](uint32_t i) { return flips[i].clear || !options.check_surfaces; };

  DisjointSets sets(flips.size());
  for (uint32_t i = 0; i < flips.size(); ++i) {
    std::optional<uint32_t> nearest;
    float nearest_m2 = INFINITY;
    const float reach_m = (is_core(i) ? kLinkVoxels : kRimVoxels) * voxel_m;
    index.ForEachWithin(points_m[i], reach_m, [&](uint32_t j, float distance_m2) {
      if (!is_core(j) || !Agree(flips[i], flips[j], slack)) return;
      if (is_core(i)) sets.Join(i, j);
      if (distance_m2 >= nearest_m2) return;
      nearest = j;
      nearest_m2 = distance_m2;
    });
    if (nearest) sets.Join(i, *nearest);
  }

  std::vector<FlipCluster> clusters;
  for (const Indices& members : sets.Sets()) {
    if (std::ranges::count_if(members, is_core) < options.min_voxels) continue;
    const float clear = std::ranges::count_if(members, [&](uint32_t i) { return flips[i].clear; });
    FlipCluster& cluster = clusters.emplace_back(
        FlipCluster{.kind = flips[members.front()].kind,
                    .confidence = std::clamp(clear / (clear + options.min_voxels), 0.05f, 0.99f),
                    .points_m = Select(points_m, members)});
    DateCluster(Select(flips, members), history.epochs.size(), cluster);
  }
  return clusters;
}

}  // namespace revisit::posterior
