#include "algorithms/simulation/render.h"

#include <algorithm>
#include <cmath>

namespace revisit::simulation {
namespace {

constexpr float kMinCameraIncidence = 0.12F;  // The cosine of 83 degrees.
constexpr double kPixelNoise = 2;             // One sigma, of 255.

Eigen::Array3f Shade(const ScanRays& rays, size_t ray, const Hit& hit, const Light& light) {
  if (!hit.solid) return {170, 195, 230};  // The sky.
  const Eigen::Vector3f point_m = rays.PointAt(ray, hit.range_m);
  const float facing = std::max(0.0F, hit.solid->NormalAt(point_m).dot(light.direction));
  return hit.solid->ColourAt(point_m) * (light.ambient + (1 - light.ambient) * facing);
}

ScanData RenderWith(const DepthCamera& camera, const ScanRays& rays, const Light& light,
                    Random& random) {
  EncodedImage depth{ImageEncoding::kRawDepth16, camera.width_px, camera.height_px};
  EncodedImage colour{ImageEncoding::kRawRgb8, camera.width_px, camera.height_px};
  depth.bytes.resize(2 * rays.size());
  colour.bytes.resize(camera.colour ? 3 * rays.size() : 0);
  const Eigen::Array3f gain = light.gain * static_cast<float>(1 + random.Normal(light.flicker));
  for (size_t i = 0; i < rays.size(); ++i) {
    const Hit hit = rays.Cast(i);
    if (rays.Returns(i, hit)) {
      const double true_m = hit.range_m * rays.InSensor(i).z();
      const double read_m =
          camera.range_scale * true_m + random.Normal(camera.noise_m * true_m * true_m);
      const long read_mm = read_m > 0 && read_m < 65.5 ? std::lrint(1000 * read_m) : 0;
      depth.bytes[2 * i] = static_cast<char>(read_mm);
      depth.bytes[2 * i + 1] = static_cast<char>(read_mm >> 8);
    }
    if (!camera.colour) continue;
    const Eigen::Array3f levels = gain * Shade(rays, i, hit, light) + random.Normal(kPixelNoise);
    for (int c = 0; c < 3; ++c) {
      colour.bytes[3 * i + c] = static_cast<char>(std::lrint(std::clamp(levels[c], 0.0F, 255.0F)));
    }
  }
  DepthFrame frame{.depth = std::move(depth)};
  if (camera.colour) frame.colour = std::move(colour);
  return frame;
}

template <typename Lidar>
ScanData RenderWith(const Lidar& lidar, const ScanRays& rays, const Light& /*light*/,
                    Random& random) {
  PointCloud cloud;
  cloud.points_m.reserve(rays.size());
  for (size_t i = 0; i < rays.size(); ++i) {
    const Hit hit = rays.Cast(i);
    if (!rays.Returns(i, hit)) continue;
    const float read_m = lidar.range_scale * hit.range_m + random.Normal(lidar.noise_m);
    cloud.points_m.emplace_back(read_m * rays.InSensor(i));
  }
  return cloud;
}

}  // namespace

ScanRays::ScanRays(std::span<const Object> objects, const SensorModel& model,
                   const Eigen::Isometry3d& T_world_sensor, size_t scan)
    : caster_(objects, T_world_sensor.translation().cast<float>()),
      sensor_(DescribeSensor(model)),
      R_world_sensor_(T_world_sensor.linear().cast<float>()),
      directions_(RayDirections(model, scan)) {}

bool ScanRays::Returns(size_t ray, const Hit& hit) const {
  if (!hit.solid || hit.range_m < sensor_.min_range_m || hit.range_m > sensor_.max_range_m) {
    return false;
  }
  return !sensor_.camera ||
         -hit.solid->NormalAt(PointAt(ray, hit.range_m)).dot(InWorld(ray)) > kMinCameraIncidence;
}

ScanData Render(const ScanRays& rays, const SensorModel& model, const Light& light, Random random) {
  return std::visit([&](const auto& any) { return RenderWith(any, rays, light, random); }, model);
}

}  // namespace revisit::simulation
