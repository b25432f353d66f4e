#pragma once

#include <Eigen/Core>
#include <cstdint>

#include "algorithms/imaging/image.h"
#include "algorithms/model/scan.h"
#include "algorithms/model/sensor.h"

namespace revisit::tsdf {

// A scan in the form that voxels are projected into, for a camera or a lidar.
struct RangeImage {
  // A camera's coordinates are x/z and y/z, and its range is z. A sphere's are the azimuth in turns
  // and the sine of the elevation, and its range is the distance.
  bool spherical = false;
  Eigen::Array2f scale_px;  // A pixel is floor(scale * coordinates + offset).
  Eigen::Array2f offset_px;
  float farthest_m = INFINITY;  // Nothing beyond this range is integrated.

  Image<float> range_m;   // 0 where there is no reading.
  Image<int32_t> colour;  // Red in the low byte, then green and blue. Of the same size, or empty.

  float RangeOf(const Eigen::Vector3f& point_m) const {
    return spherical ? point_m.norm() : point_m.z();
  }

  // Before rounding down. The point's range must be positive.
  Eigen::Array2f PixelOf(const Eigen::Vector3f& point_m) const;
};

// `depth_m` has the camera's size and no distortion. `colour` has any size, or no pixels.
RangeImage ImageOfFrame(const PinholeCamera& camera, Image<float> depth_m,
                        const Image<Rgb>& colour);

// Assumes nothing of the ray pattern: each ray stands for its own pixel and any empty one beside
// it. All points must be finite and away from the origin.
RangeImage ImageOfSweep(const PointCloud& cloud, float pixel_rad);

}  // namespace revisit::tsdf
