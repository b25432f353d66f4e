#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <span>
#include <vector>

namespace revisit {

using Indices = std::vector<uint32_t>;

// Sets of the numbers below `size`, which start apart and can be joined.
class DisjointSets {
 public:
  explicit DisjointSets(size_t size);

  uint32_t Root(uint32_t member);
  void Join(uint32_t a, uint32_t b);

  // Each set in ascending order, and the sets by their first member.
  std::vector<Indices> Sets();

 private:
  Indices parents_;
};

// Groups the points that are linked by steps of at most `link_m`. Ordered as DisjointSets::Sets().
std::vector<Indices> ClusterPoints(std::span<const Eigen::Vector3f> points_m, float link_m);

// The values at the given indices.
template <typename Value>
std::vector<Value> Select(const std::vector<Value>& values, std::span<const uint32_t> indices) {
  std::vector<Value> selected;
  selected.reserve(indices.size());
  for (const uint32_t index : indices) selected.push_back(values[index]);
  return selected;
}

// The numbers below `size` for which keep(number) holds.
template <typename Predicate>
Indices IndicesWhere(size_t size, Predicate keep) {
  Indices indices;
  for (uint32_t index = 0; index < size; ++index) {
    if (keep(index)) indices.push_back(index);
  }
  return indices;
}

// One point from each occupied voxel, the first to fall in it.
Indices OnePerVoxel(std::span<const Eigen::Vector3f> points_m, float voxel_m);

}  // namespace revisit
