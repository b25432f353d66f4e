#pragma once

#include <Eigen/Core>
#include <optional>
#include <span>
#include <vector>

#include "algorithms/geometry/voxel_grid.h"

namespace revisit {

// Finds the points near a place. It is quickest for radii near its bucket size, and builds in a
// fraction of a k-d tree's time. Indices refer to the span that it was built from.
class PointIndex {
 public:
  PointIndex(std::span<const Eigen::Vector3f> points_m, float bucket_m);

  // Calls visit(index, squared_distance_m2) for each point within the radius.
  template <typename Visitor>
  void ForEachWithin(const Eigen::Vector3f& center_m, float radius_m, Visitor visit) const {
    buckets_.index().ForEachInBox(
        buckets_.VoxelAt(center_m.array() - radius_m),
        buckets_.VoxelAt(center_m.array() + radius_m), [&](uint32_t bucket) {
          for (const Entry& entry : EntriesOf(buckets_.values()[bucket])) {
            const float squared_m2 = (entry.point_m - center_m).squaredNorm();
            if (squared_m2 <= radius_m * radius_m) visit(entry.index, squared_m2);
          }
        });
  }

  bool AnyWithin(const Eigen::Vector3f& center_m, float radius_m) const;

  struct Neighbour {
    uint32_t index;
    float distance_m;
  };
  std::optional<Neighbour> Nearest(const Eigen::Vector3f& center_m, float radius_m) const;

 private:
  struct Bucket {
    uint32_t first = 0;
    uint32_t count = 0;
  };
  struct Entry {
    Eigen::Vector3f point_m;
    uint32_t index;
  };

  std::span<const Entry> EntriesOf(const Bucket& bucket) const {
    return {entries_.data() + bucket.first, bucket.count};
  }

  VoxelGrid<Bucket> buckets_;
  std::vector<Entry> entries_;  // Bucket by bucket.
};

}  // namespace revisit
