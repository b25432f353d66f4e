#include "algorithms/site/objects/described_cloud.h"

#include <algorithm>

#include "algorithms/layers/surface/surface.h"

namespace revisit::objects {
namespace {

// The cloud in the finest voxels that leave at most `count` samples, and the side of those.
std::pair<Cloud, float> ThinnedTo(const Cloud& cloud, size_t count, float voxel_m) {
  const std::vector<Eigen::Vector3f> points_m = PointsOf(cloud);
  for (;; voxel_m *= 1.2f) {
    const Indices kept = OnePerVoxel(points_m, voxel_m);
    if (kept.size() <= count) return {Select(cloud, kept), voxel_m};
  }
}

}  // namespace

DescribedCloud::DescribedCloud(Cloud samples, float voxel_m)
    : cloud(std::move(samples)), index(PointsOf(cloud), 2 * voxel_m) {
  constexpr size_t kProbes = 200;
  constexpr size_t kFeatureSamples = 1200;
  probes = ThinnedTo(cloud, kProbes, voxel_m).first;
  const auto [even, spacing_m] = ThinnedTo(cloud, kFeatureSamples, voxel_m);
  const Indices chosen = FindKeypoints(even, 3 * spacing_m);
  keypoints = Select(even, chosen);
  descriptors = DescribeKeypoints(even, chosen, 4 * spacing_m);

  Eigen::Vector4f colour = Eigen::Vector4f::Zero();
  for (const Sample& sample : even) {
    for (const Sample& probe : probes) {
      diameter_m = std::max(diameter_m, (sample.point_m - probe.point_m).norm());
    }
    if (!sample.colour.isZero()) colour += sample.colour.homogeneous();
  }
  if (colour.w() == 0) return;
  const Eigen::Matrix<uint8_t, 3, 1> mean = colour.hnormalized().cast<uint8_t>();
  chroma = ChromaOf({mean[0], mean[1], mean[2]});
}

}  // namespace revisit::objects
