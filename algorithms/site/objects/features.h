#pragma once

#include <vector>

#include "algorithms/geometry/clusters.h"
#include "algorithms/site/objects/object_cloud.h"

namespace revisit::objects {

// Intrinsic shape signatures (Zhong 2009): the samples whose surroundings within `radius_m` spread
// differently along all three axes, and more across the surface than those of any sample near by.
Indices FindKeypoints(const Cloud& cloud, float radius_m);

// A fast point feature histogram (Rusu et al. 2009): 11 bins for each of three angles. Each third
// sums to 1, unless the sample is alone.
using Fpfh = Eigen::Matrix<float, 33, 1>;

std::vector<Fpfh> DescribeKeypoints(const Cloud& cloud, const Indices& keypoints, float radius_m);

}  // namespace revisit::objects
