#include "algorithms/site/objects/surface_model.h"

#include <algorithm>
#include <cmath>

namespace revisit::objects {
namespace {

constexpr int kReachVoxels = 2;
constexpr float kSigmaVoxels = 0.6f;
constexpr float kSupportVoxels = 1.6f;  // A voxel needs a sample this near.

struct DistanceSums {
  float weight = 0;
  float distance = 0;
  float confidence = 0;
  Eigen::Vector4f colour = Eigen::Vector4f::Zero();  // With its own weight.
  bool supported = false;
};

tsdf::Voxel MeanOf(const DistanceSums& sums) {
  const float distance = std::clamp(sums.distance / sums.weight / kReachVoxels, -1.0f, 1.0f);
  tsdf::Voxel voxel = {
      static_cast<int16_t>(std::rint(tsdf::kFree * distance)),
      static_cast<uint16_t>(std::clamp<float>(sums.confidence / sums.weight, 1, UINT16_MAX))};
  for (int c = 0; c < 3 && sums.colour.w() > 0; ++c)
    voxel.colour[c] = sums.colour[c] / sums.colour.w();
  return voxel;
}

}  // namespace

Cloud SamplesOfMesh(const tsdf::Mesh& mesh) {
  Cloud cloud(mesh.points_m.size());
  for (const tsdf::Face& face : mesh.faces) {
    for (const uint32_t vertex : face) cloud[vertex].normal += mesh.AreaOf(face);
  }
  for (size_t i = 0; i < cloud.size(); ++i) {
    const auto [red, green, blue] = mesh.voxels[i].colour;
    cloud[i] = {mesh.points_m[i], cloud[i].normal.normalized(), Eigen::Vector3f(red, green, blue),
                static_cast<float>(mesh.voxels[i].weight)};
  }
  return cloud;
}

tsdf::Mesh ReconstructSurface(const Cloud& cloud, float voxel_m) {
  tsdf::Volume volume(voxel_m);
  VoxelGrid<DistanceSums> sums(voxel_m);
  for (const Sample& sample : cloud) {
    const Eigen::Array3i own = volume.VoxelAt(sample.point_m);
    ForEachCell(own - kReachVoxels, own + kReachVoxels, [&](const Eigen::Vector3i& voxel) {
      const Eigen::Vector3f offset = (volume.CenterOf(voxel) - sample.point_m) / voxel_m;
      if (offset.norm() > kReachVoxels) return;
      const float weight = sample.confidence * std::exp(-(offset / kSigmaVoxels).squaredNorm() / 2);
      DistanceSums& sum = sums[voxel];
      sum.weight += weight;
      sum.distance += weight * sample.normal.dot(offset);
      sum.confidence += weight * sample.confidence;
      if (!sample.colour.isZero()) sum.colour += weight * sample.colour.homogeneous();
      sum.supported |= offset.norm() < kSupportVoxels;
    });
  }
  for (size_t i = 0; i < sums.size(); ++i) {
    if (sums.values()[i].supported) volume.Edit(sums.voxels()[i]) = MeanOf(sums.values()[i]);
  }
  return tsdf::ExtractMesh(volume);
}

}  // namespace revisit::objects
