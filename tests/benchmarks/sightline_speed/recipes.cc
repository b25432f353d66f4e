#include "tests/benchmarks/sightline_speed/recipes.h"

#include <octomap/octomap.h>
#include <open3d/geometry/PointCloud.h>
#include <open3d/pipelines/registration/Registration.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

#include "algorithms/layers/views/decoded_scan.h"
#include "client/formats/recording.h"
#include "tests/benchmarks/support/bench.h"

namespace revisit::bench {
namespace {

using Cloud = open3d::geometry::PointCloud;

std::vector<Eigen::Vector3f> DecodedPoints(const Sensor& sensor, ScanData data) {
  if (auto* const cloud = std::get_if<PointCloud>(&data)) return std::move(cloud->points_m);
  const DepthFrame& frame = std::get<DepthFrame>(data);
  const PinholeCamera& camera = *sensor.camera;
  Must(DecodeSensorColour(sensor, frame));
  const Image<float> depth_m = Must(DecodeSensorDepth(sensor, frame));
  std::vector<Eigen::Vector3f> points_m;
  points_m.reserve(depth_m.pixels.size());
  for (int row = 0; row < depth_m.height; ++row) {
    for (int column = 0; column < depth_m.width; ++column) {
      if (const float z_m = depth_m(column, row); z_m > 0)
        points_m.emplace_back(z_m * (column - camera.cx_px) / camera.fx_px,
                              z_m * (row - camera.cy_px) / camera.fy_px, z_m);
    }
  }
  return points_m;
}

Cloud Thinned(const PosedCloud& scan, double voxel_m) {
  Cloud cloud;
  for (const Eigen::Vector3f& point_m : scan.points_m)
    cloud.points_.push_back(scan.T_world_sensor * point_m.cast<double>());
  return *cloud.VoxelDownSample(voxel_m);
}

void Trace(const PosedClouds& scans, octomap::OcTree& tree) {
  const auto point = [](const Eigen::Vector3d& p) { return octomap::point3d(p.x(), p.y(), p.z()); };
  for (const PosedCloud& scan : scans) {
    octomap::Pointcloud cloud;
    for (const Eigen::Vector3f& point_m : scan.points_m)
      cloud.push_back(point(scan.T_world_sensor * point_m.cast<double>()));
    tree.insertPointCloud(cloud, point(scan.T_world_sensor.translation()), /*maxrange=*/-1,
                          /*lazy_eval=*/true, /*discretize=*/true);
  }
}

size_t CountOccupiedWhereFree(const octomap::OcTree& own, const octomap::OcTree& other) {
  size_t count = 0;
  for (auto leaf = own.begin_leafs(); leaf != own.end_leafs(); ++leaf) {
    if (!own.isNodeOccupied(*leaf)) continue;
    const octomap::OcTreeNode* const there = other.search(leaf.getKey());
    count += there != nullptr && !other.isNodeOccupied(there);
  }
  return count;
}

}  // namespace

PosedClouds ReadClouds(const std::string& path) {
  const auto scans = Must(formats::OpenRecording(path, {})).scans;
  PosedClouds clouds(scans->headers().size());
  tbb::parallel_for(size_t{0}, clouds.size(), [&](size_t index) {
    const ScanHeader& header = scans->headers()[index];
    const Sensor& sensor = scans->sensors()[header.sensor];
    clouds[index] = {DecodedPoints(sensor, Must(scans->Read(index))),
                     *header.T_session_body * sensor.T_body_sensor};
  });
  return clouds;
}

size_t Open3dDistances(const PosedClouds& before, const PosedClouds& after, double voxel_m) {
  namespace registration = open3d::pipelines::registration;
  Cloud earlier;
  for (const PosedCloud& scan : before) earlier += Thinned(scan, voxel_m);
  earlier = *earlier.VoxelDownSample(voxel_m);
  earlier.EstimateNormals();
  Cloud later;
  for (const PosedCloud& scan : after) later += Thinned(scan, voxel_m);
  later = *later.VoxelDownSample(voxel_m);
  later.Transform(
      registration::RegistrationICP(later, earlier, 3 * voxel_m, Eigen::Matrix4d::Identity(),
                                    registration::TransformationEstimationPointToPlane())
          .transformation_);
  const auto is_far = [&](double distance_m) { return distance_m > 2 * voxel_m; };
  return std::ranges::count_if(earlier.ComputePointCloudDistance(later), is_far) +
         std::ranges::count_if(later.ComputePointCloudDistance(earlier), is_far);
}

size_t OctoMapFreeSpace(const PosedClouds& before, const PosedClouds& after, double voxel_m) {
  octomap::OcTree earlier(voxel_m);
  octomap::OcTree later(voxel_m);
  tbb::parallel_invoke([&] { Trace(before, earlier); }, [&] { Trace(after, later); });
  return CountOccupiedWhereFree(earlier, later) + CountOccupiedWhereFree(later, earlier);
}

}  // namespace revisit::bench
