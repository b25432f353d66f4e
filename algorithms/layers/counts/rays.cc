#include "algorithms/layers/counts/rays.h"

#include <cmath>
#include <utility>

#include "algorithms/layers/views/decoded_scan.h"

namespace revisit::posterior {
namespace {

void AddRay(const Eigen::Vector3f& end_m, bool returned, float farthest_m, Rays& rays) {
  const float range_m = end_m.norm();
  if (range_m > farthest_m) return rays.free_m.push_back(end_m * (farthest_m / range_m));
  (returned ? rays.returns_m : rays.free_m).push_back(end_m);
}

Result<Rays> RaysOfFrame(Sensor sensor, const DepthFrame& frame, const Sampling& sampling,
                         float voxel_m) {
  // A reading that is too near must not pass for one that is missing.
  const double near_m = std::exchange(sensor.min_range_m, 0);
  REVISIT_ASSIGN(const Image<float> depth_m, DecodeSensorDepth(sensor, frame));
  const PinholeCamera& camera = *sensor.camera;
  const double voxel_px = voxel_m / sampling.typical_range_m * camera.fx_px;
  const auto stride = static_cast<int>(std::clamp(voxel_px / 2, 1.0, 1 + depth_m.width / 64.0));
  Rays rays;
  for (int y = stride / 2; y < depth_m.height; y += stride) {
    for (int x = stride / 2; x < depth_m.width; x += stride) {
      const bool returned = depth_m(x, y) > 0;
      if (returned ? depth_m(x, y) < near_m : !sensor.no_return_is_free) continue;
      const Eigen::Vector3f per_depth((x - camera.cx_px) / camera.fx_px,
                                      (y - camera.cy_px) / camera.fy_px, 1);
      AddRay(per_depth * (returned ? depth_m(x, y) : sensor.max_range_m), returned,
             sampling.working_range_m(), rays);
    }
  }
  return rays;
}

Rays RaysOfSweep(const Sensor& sensor, PointCloud cloud, const Sampling& sampling) {
  Rays rays;
  if (sensor.no_return_is_free) {
    for (Eigen::Vector3f& point_m : cloud.points_m) {
      const double range_m = point_m.cast<double>().norm();
      if (!std::isfinite(range_m) || range_m < sensor.max_range_m) continue;
      AddRay(point_m * (sensor.max_range_m / range_m), false, sampling.working_range_m(), rays);
      point_m.setZero();
    }
  }
  DropInvalidPoints(sensor, cloud);
  rays.returns_m.reserve(cloud.points_m.size());
  for (const Eigen::Vector3f& point_m : cloud.points_m) {
    AddRay(point_m, true, sampling.working_range_m(), rays);
  }
  return rays;
}

}  // namespace

Result<Rays> RaysOfScan(const Sensor& sensor, ScanData data, const Sampling& sampling,
                        float voxel_m) {
  if (sensor.kind == SensorKind::kSurvey || sampling.typical_range_m == 0) return Rays();
  if (const auto* frame = std::get_if<DepthFrame>(&data)) {
    return RaysOfFrame(sensor, *frame, sampling, voxel_m);
  }
  auto* cloud = std::get_if<PointCloud>(&data);
  return cloud ? RaysOfSweep(sensor, std::move(*cloud), sampling) : Rays();
}

}  // namespace revisit::posterior
