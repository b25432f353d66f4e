#pragma once

#include <Eigen/Geometry>
#include <vector>

#include "algorithms/layers/tsdf/range_image.h"

namespace revisit::tsdf {

struct BlocksInView {
  std::vector<Eigen::Vector3i> free;   // The scan saw every voxel, and far in front of any surface.
  std::vector<Eigen::Vector3i> mixed;  // It may have seen some. Those in neither list it did not.
};

// Descends an octree against a pyramid of the image's nearest and farthest readings, so the cost
// follows the space that was seen and not the sensor's reach.
BlocksInView FindBlocksInView(const RangeImage& image, const Eigen::Isometry3f& T_sensor_volume,
                              float voxel_m, float truncation_m);

}  // namespace revisit::tsdf
