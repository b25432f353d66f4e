#include "algorithms/layers/views/decoded_scan.h"

#include <fmt/format.h>

#include <cmath>

#include "algorithms/geometry/statistics.h"
#include "algorithms/imaging/codec.h"
#include "algorithms/imaging/distortion.h"

namespace revisit {
namespace {

// No range sensor reaches farther, and it keeps voxel coordinates within their type.
constexpr float kFarthestReturnM = 1e4f;

float FarLimitM(const Sensor& sensor) {
  return sensor.max_range_m > 0 ? std::min<float>(sensor.max_range_m, kFarthestReturnM)
                                : kFarthestReturnM;
}

// Takes the nearest pixel, since blending depths would make up surfaces at edges.
template <typename Pixel>
Image<Pixel> Undistorted(Image<Pixel> image, const PinholeCamera& camera) {
  if (camera.distortion == decltype(camera.distortion){}) return image;
  const Eigen::Array2d scale(1.0 * image.width / camera.width_px,
                             1.0 * image.height / camera.height_px);
  const Eigen::Array2d per_px = (Eigen::Array2d(camera.fx_px, camera.fy_px) * scale).inverse();
  const Eigen::Array2d center = (Eigen::Array2d(camera.cx_px, camera.cy_px) + 0.5) * scale - 0.5;
  Image<Pixel> straight(image.width, image.height);
  for (int row = 0; row < image.height; ++row) {
    for (int column = 0; column < image.width; ++column) {
      const Eigen::Array2d slope = (Eigen::Array2d(column, row) - center) * per_px;
      const Eigen::Array2d from = (DistortedPixel(camera, slope) + 0.5) * scale;
      if ((from >= 0).all() && from.x() < image.width && from.y() < image.height) {
        straight(column, row) = image(static_cast<int>(from.x()), static_cast<int>(from.y()));
      }
    }
  }
  return straight;
}

}  // namespace

Result<Image<float>> DecodeSensorDepth(const Sensor& sensor, const DepthFrame& frame) {
  if (!sensor.camera) return InvalidArgument("a depth image needs a sensor with intrinsics");
  if (frame.depth.width_px != sensor.camera->width_px ||
      frame.depth.height_px != sensor.camera->height_px) {
    return InvalidArgument(fmt::format("the depth image is {}x{}, but its intrinsics are for {}x{}",
                                       frame.depth.width_px, frame.depth.height_px,
                                       sensor.camera->width_px, sensor.camera->height_px));
  }
  REVISIT_ASSIGN(Image<float> depth_m, DecodeDepth(frame.depth, sensor.depth_units_per_m));
  const auto near_m = static_cast<float>(sensor.min_range_m);
  const float far_m = FarLimitM(sensor);
  for (float& z_m : depth_m.pixels) z_m = z_m >= near_m && z_m <= far_m ? z_m : 0;
  return Undistorted(std::move(depth_m), *sensor.camera);
}

Result<Image<Rgb>> DecodeSensorColour(const Sensor& sensor, const DepthFrame& frame,
                                      int min_width_px) {
  if (!frame.colour || !sensor.camera) return Image<Rgb>();
  return DecodeCameraImage(*sensor.camera, *frame.colour, min_width_px);
}

Result<Image<Rgb>> DecodeCameraImage(const PinholeCamera& camera, const EncodedImage& image,
                                     int min_width_px) {
  REVISIT_ASSIGN(Image<Rgb> colour, DecodeColour(image, min_width_px));
  return Undistorted(std::move(colour), camera);
}

void DropInvalidPoints(const Sensor& sensor, PointCloud& cloud) {
  const bool survey = sensor.kind == SensorKind::kSurvey;  // Its origin is a place like any other.
  const float near_m2 = survey ? 0 : Square(std::max<float>(sensor.min_range_m, 1e-3f));
  const float far_m2 = Square(FarLimitM(sensor));
  const bool coloured = cloud.colours.size() == cloud.points_m.size();
  size_t kept = 0;
  for (size_t i = 0; i < cloud.points_m.size(); ++i) {
    const float range_m2 = cloud.points_m[i].squaredNorm();
    if (!(range_m2 >= near_m2 && range_m2 <= far_m2)) continue;
    if (coloured) cloud.colours[kept] = cloud.colours[i];
    cloud.points_m[kept++] = cloud.points_m[i];
  }
  cloud.points_m.resize(kept);
  cloud.colours.resize(coloured ? kept : 0);
}

}  // namespace revisit
