#pragma once

#include <optional>

#include "algorithms/geometry/point_index.h"
#include "algorithms/site/objects/features.h"

namespace revisit::objects {

// An object's surface with all that matching needs of it. Immutable.
struct DescribedCloud {
  // `samples` is not empty, and has about one sample in each voxel.
  DescribedCloud(Cloud samples, float voxel_m);

  Cloud cloud;
  PointIndex index;
  Cloud probes;  // A few samples from all over it.
  Cloud keypoints;
  std::vector<Fpfh> descriptors;  // One for each keypoint.

  float diameter_m = 0;
  std::optional<Eigen::Vector2f> chroma;  // Of its mean colour.
};

}  // namespace revisit::objects
