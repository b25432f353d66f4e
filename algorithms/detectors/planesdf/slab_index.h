#pragma once

#include <span>
#include <vector>

#include "algorithms/geometry/clusters.h"
#include "algorithms/geometry/voxel_grid.h"

namespace revisit::planesdf {

// Finds the points in a large box that is turned any way, such as a plane's volume.
class SlabIndex {
 public:
  // The points must outlive it.
  SlabIndex(std::span<const Eigen::Vector3f> points_m, float cell_m)
      : points_m_(points_m), tiles_(kTileCells * cell_m) {
    for (uint32_t i = 0; i < points_m.size(); ++i) tiles_[tiles_.VoxelAt(points_m[i])].push_back(i);
  }

  // Calls visit(index, point_m) with each point of the box, in the box's frame.
  template <typename Visitor>
  void ForEachIn(const Eigen::Isometry3f& T_box_points, const Eigen::AlignedBox3f& box_m,
                 Visitor visit) const {
    for (size_t tile = 0; tile < tiles_.size(); ++tile) {
      const Eigen::Vector3f center_m =
          tiles_.CornerOf(tiles_.voxels()[tile]).array() + tiles_.voxel_m() / 2;
      if (box_m.exteriorDistance(T_box_points * center_m) > 0.87f * tiles_.voxel_m()) continue;
      for (const uint32_t i : tiles_.values()[tile]) {
        const Eigen::Vector3f point_m =
            T_box_points.linear() * points_m_[i] + T_box_points.translation();
        if (box_m.contains(point_m)) visit(i, point_m);
      }
    }
  }

 private:
  static constexpr float kTileCells = 16;

  std::span<const Eigen::Vector3f> points_m_;
  VoxelGrid<Indices> tiles_;
};

}  // namespace revisit::planesdf
