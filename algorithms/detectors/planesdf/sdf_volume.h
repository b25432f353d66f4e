#pragma once

#include <array>
#include <span>

#include "algorithms/geometry/voxel_grid.h"

namespace revisit::planesdf {

// A point of surface in a plane's frame, in voxels.
struct OrientedPoint {
  Eigen::Vector3f position;
  Eigen::Vector3f normal;
  float weight = 1;
};

// The truncated signed distance to a plane and to what stands on it. All lengths are in voxels,
// and the field is sampled at whole coordinates of the plane's frame. Only the blocks near objects
// are kept: elsewhere the distance is the height.
class SdfVolume {
 public:
  static constexpr int kBlockSide = 8;
  static constexpr float kTruncation = 4;

  struct Block {
    std::array<int32_t, 3> index;
    std::array<int8_t, size_t{kBlockSide} * kBlockSide * kBlockSide> distances;  // x runs fastest.
  };

  SdfVolume() = default;
  explicit SdfVolume(std::vector<Block> blocks);

  // Each voxel takes a weighted mean of its distances to the tangent planes of the points near it.
  static SdfVolume Fuse(std::span<const OrientedPoint> points);

  const std::vector<Block>& blocks() const { return blocks_; }

  float At(const Eigen::Vector3i& voxel) const;
  float Interpolated(const Eigen::Vector3f& position) const;

 private:
  std::vector<Block> blocks_;
  VoxelIndex index_;
};

}  // namespace revisit::planesdf
