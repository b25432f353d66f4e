#include "algorithms/layers/views/cloud_images.h"

#include <fmt/format.h>

#include <utility>

#include "algorithms/layers/views/decoded_scan.h"

namespace revisit {

std::vector<ProjectedPoint> ProjectVisible(const MountedCamera& mounted, const PointCloud& cloud) {
  const PinholeCamera& camera = mounted.camera;
  const Eigen::Isometry3f T_camera_sensor = mounted.T_sensor_camera.inverse().cast<float>();
  std::vector<ProjectedPoint> projected;
  for (uint32_t i = 0; i < cloud.points_m.size(); ++i) {
    const Eigen::Vector3f point_m = T_camera_sensor * cloud.points_m[i];
    const Eigen::Vector2f pixel(point_m.x() / point_m.z() * camera.fx_px + camera.cx_px,
                                point_m.y() / point_m.z() * camera.fy_px + camera.cy_px);
    if (point_m.z() > 0 && pixel.minCoeff() >= 0 && pixel.x() <= camera.width_px - 1 &&
        pixel.y() <= camera.height_px - 1) {
      projected.push_back({pixel, point_m.z(), i});
    }
  }
  if (projected.empty()) return projected;

  // The camera is beside the lidar, so the lidar sees round edges that the camera does not. A depth
  // buffer with about three points to a tile finds those points.
  const float tile_px =
      std::max(1.0f, std::sqrt(3.0f * camera.width_px * camera.height_px / projected.size()));
  Image<float> nearest_m(1 + camera.width_px / tile_px, 1 + camera.height_px / tile_px, INFINITY);
  const auto tile_of = [&](const ProjectedPoint& point) -> float& {
    return nearest_m(point.pixel.x() / tile_px, point.pixel.y() / tile_px);
  };
  for (const ProjectedPoint& point : projected)
    tile_of(point) = std::min(tile_of(point), point.depth_m);
  std::erase_if(projected, [&](const ProjectedPoint& point) {
    return point.depth_m > 1.25f * tile_of(point);
  });
  return projected;
}

Status CheckCloudImages(const Sensor& sensor, const PointCloud& cloud) {
  if (cloud.images.empty()) return {};
  if (cloud.images.size() != sensor.mounted_cameras.size()) {
    return InvalidArgument(
        fmt::format("images: there are {}, but the sensor has {} mounted cameras",
                    cloud.images.size(), sensor.mounted_cameras.size()));
  }
  for (size_t i = 0; i < cloud.images.size(); ++i) {
    const EncodedImage& image = cloud.images[i];
    const PinholeCamera& camera = sensor.mounted_cameras[i].camera;
    if (image.width_px != camera.width_px || image.height_px != camera.height_px) {
      return InvalidArgument(fmt::format("images[{}]: it is {}x{}, but its camera is {}x{}", i,
                                         image.width_px, image.height_px, camera.width_px,
                                         camera.height_px));
    }
  }
  return {};
}

Status ColourFromImages(const Sensor& sensor, PointCloud& cloud) {
  REVISIT_TRY(CheckCloudImages(sensor, cloud));
  const std::vector<EncodedImage> images = std::exchange(cloud.images, {});
  if (images.empty() || !cloud.colours.empty()) return {};
  cloud.colours.resize(cloud.points_m.size());
  for (size_t i = 0; i < images.size(); ++i) {
    const MountedCamera& mounted = sensor.mounted_cameras[i];
    REVISIT_ASSIGN(const Image<Rgb> image, DecodeCameraImage(mounted.camera, images[i]));
    for (const ProjectedPoint& point : ProjectVisible(mounted, cloud)) {
      cloud.colours[point.index] =
          image(std::lround(point.pixel.x()), std::lround(point.pixel.y()));
    }
  }
  return {};
}

}  // namespace revisit
