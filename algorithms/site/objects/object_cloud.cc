#include "algorithms/site/objects/object_cloud.h"

#include <algorithm>

#include "algorithms/geometry/clusters.h"
#include "algorithms/geometry/voxel_grid.h"

namespace revisit::objects {

std::vector<Eigen::Vector3f> PointsOf(const Cloud& cloud) {
  std::vector<Eigen::Vector3f> points_m;
  points_m.reserve(cloud.size());
  for (const Sample& sample : cloud) points_m.push_back(sample.point_m);
  return points_m;
}

Eigen::Vector3f CentroidOf(const Cloud& cloud) {
  Eigen::Vector3d sum_m = Eigen::Vector3d::Zero();
  for (const Sample& sample : cloud) sum_m += sample.point_m.cast<double>();
  return (sum_m / cloud.size()).cast<float>();
}

Cloud Moved(Cloud cloud, const Eigen::Isometry3f& motion) {
  for (Sample& sample : cloud) {
    sample.point_m = motion * sample.point_m;
    sample.normal = motion.linear() * sample.normal;
  }
  return cloud;
}

Cloud Condensed(const Cloud& cloud, float voxel_m) {
  constexpr float kSameWayCosine = 0.7f;
  Cloud means;
  VoxelGrid<Indices> means_in(voxel_m);
  for (const Sample& sample : cloud) {
    Indices& near = means_in[means_in.VoxelAt(sample.point_m)];
    const auto alike = std::ranges::find_if(
        near, [&](uint32_t i) { return means[i].normal.dot(sample.normal) > kSameWayCosine; });
    if (alike == near.end()) {
      near.push_back(means.size());
      means.push_back(sample);
      continue;
    }
    Sample& mean = means[*alike];
    const float share = sample.confidence / (mean.confidence += sample.confidence);
    mean.point_m += share * (sample.point_m - mean.point_m);
    mean.normal = (mean.normal + share * (sample.normal - mean.normal)).normalized();
    if (sample.colour.isZero()) continue;
    mean.colour += (mean.colour.isZero() ? 1 : share) * (sample.colour - mean.colour);
  }
  return means;
}

}  // namespace revisit::objects
