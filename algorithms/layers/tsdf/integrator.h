#pragma once

#include <Eigen/Geometry>
#include <atomic>

#include "algorithms/layers/tsdf/block_kernel.h"
#include "algorithms/layers/tsdf/blocks_in_view.h"
#include "algorithms/layers/tsdf/volume.h"

namespace revisit::tsdf {

// Fuses scans into a volume (equations 1 and 2). Each scan has weight 1 at each voxel that it saw.
class Integrator {
 public:
  Integrator(float voxel_m, float truncation_m);

  struct PlacedScan {
    RangeImage image;
    Eigen::Isometry3f T_sensor_volume;
    BlocksInView blocks;
  };

  // Safe to call from many threads, and during Add().
  PlacedScan Place(RangeImage image, const Eigen::Isometry3f& T_volume_sensor) const;

  // One at a time. It works on all threads.
  void Add(const PlacedScan& scan);

  // The least that the volume holds once this scan is added. A block that is all free space counts
  // as one. Safe to call from many threads, and during Add().
  size_t VoxelsWith(const PlacedScan& scan) const;

  // Leaves voxels that fewer than `min_weight` scans saw unobserved, and this integrator empty.
  Volume Finish(int min_weight);

 private:
  const float voxel_m_;
  const float truncation_m_;
  VoxelGrid<BlockSums> blocks_;
  size_t dense_blocks_ = 0;
  std::atomic<size_t> voxels_ = 0;
};

}  // namespace revisit::tsdf
