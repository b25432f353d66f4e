#include "algorithms/geometry/point_index.h"

#include <utility>

namespace revisit {

PointIndex::PointIndex(std::span<const Eigen::Vector3f> points_m, float bucket_m)
    : buckets_(bucket_m), entries_(points_m.size()) {
  buckets_.Reserve(points_m.size());
  std::vector<uint32_t> bucket_of(points_m.size());
  for (size_t i = 0; i < points_m.size(); ++i) {
    Bucket& bucket = buckets_[buckets_.VoxelAt(points_m[i])];
    ++bucket.count;
    bucket_of[i] = &bucket - buckets_.values().data();
  }
  uint32_t filled = 0;
  for (Bucket& bucket : buckets_.values()) {
    bucket.first = filled;
    filled += std::exchange(bucket.count, 0);
  }
  for (uint32_t i = 0; i < points_m.size(); ++i) {
    Bucket& bucket = buckets_.values()[bucket_of[i]];
    entries_[bucket.first + bucket.count++] = {points_m[i], i};
  }
}

bool PointIndex::AnyWithin(const Eigen::Vector3f& center_m, float radius_m) const {
  // Most queries are settled by their own bucket.
  if (const Bucket* bucket = buckets_.Find(buckets_.VoxelAt(center_m))) {
    for (const Entry& entry : EntriesOf(*bucket)) {
      if ((entry.point_m - center_m).squaredNorm() <= radius_m * radius_m) return true;
    }
  }
  bool found = false;
  ForEachWithin(center_m, radius_m, [&](uint32_t, float) { found = true; });
  return found;
}

std::optional<PointIndex::Neighbour> PointIndex::Nearest(const Eigen::Vector3f& center_m,
                                                         float radius_m) const {
  // Search outwards, since a near hit spares the large search.
  for (float reach_m = buckets_.voxel_m() / 2;; reach_m *= 2) {
    Neighbour nearest{0, INFINITY};
    ForEachWithin(center_m, std::min(reach_m, radius_m), [&](uint32_t index, float squared_m2) {
      if (squared_m2 < nearest.distance_m) nearest = {index, squared_m2};
    });
    if (std::isfinite(nearest.distance_m)) {
      return Neighbour{nearest.index, std::sqrt(nearest.distance_m)};
    }
    if (reach_m >= radius_m) return std::nullopt;
  }
}

}  // namespace revisit
