#pragma once

#include <Eigen/Geometry>

#include "algorithms/detectors/tsdf/block_kernel.h"
#include "algorithms/detectors/tsdf/blocks_in_view.h"
#include "algorithms/detectors/tsdf/volume.h"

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

  // Leaves voxels that fewer than `min_weight` scans saw unobserved, and this integrator empty.
  Volume Finish(int min_weight);

 private:
  const float voxel_m_;
  const float truncation_m_;
  VoxelGrid<BlockSums> blocks_;
};

}  // namespace revisit::tsdf
