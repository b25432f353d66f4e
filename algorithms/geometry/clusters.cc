#include "algorithms/geometry/clusters.h"

#include <algorithm>
#include <numeric>

#include "algorithms/geometry/point_index.h"

namespace revisit {

DisjointSets::DisjointSets(size_t size) : parents_(size) {
  std::iota(parents_.begin(), parents_.end(), 0);
}

uint32_t DisjointSets::Root(uint32_t member) {
  while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
  return member;
}

void DisjointSets::Join(uint32_t a, uint32_t b) {
  a = Root(a);
  b = Root(b);
  parents_[std::max(a, b)] = std::min(a, b);  // So that a root is its set's first member.
}

std::vector<Indices> DisjointSets::Sets() {
  std::vector<Indices> sets;
  Indices set_of_root(parents_.size());
  for (uint32_t member = 0; member < parents_.size(); ++member) {
    const uint32_t root = Root(member);
    if (root == member) {
      set_of_root[root] = sets.size();
      sets.emplace_back();
    }
    sets[set_of_root[root]].push_back(member);
  }
  return sets;
}

std::vector<Indices> ClusterPoints(std::span<const Eigen::Vector3f> points_m, float link_m) {
  const PointIndex index(points_m, link_m);
  DisjointSets sets(points_m.size());
  for (uint32_t i = 0; i < points_m.size(); ++i) {
    index.ForEachWithin(points_m[i], link_m, [&](uint32_t j, float) {
      if (j < i) sets.Join(i, j);
    });
  }
  return sets.Sets();
}

Indices OnePerVoxel(std::span<const Eigen::Vector3f> points_m, float voxel_m) {
  VoxelIndex seen;
  return IndicesWhere(points_m.size(), [&, voxels_per_m = 1 / voxel_m](uint32_t i) {
    const uint32_t next = seen.size();
    return seen.Add(VoxelOf(points_m[i], voxels_per_m)) == next;
  });
}

}  // namespace revisit
