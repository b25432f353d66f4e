#include "client/formats/cameras/organised_cloud.h"

#include <fmt/format.h>

#include <cmath>
#include <cstring>

#include "algorithms/geometry/mounts.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

// Along each axis, a pixel is the focal length times the slope, plus the principal point.
std::optional<PinholeCamera> FitPinhole(const PointFile& file,
                                        const Eigen::Isometry3d& T_optical_file) {
  constexpr double kLeastPoints = 100;
  constexpr double kMostErrorPx = 0.3;
  double count = 0;
  Eigen::Array2d s(0, 0), p(0, 0), ss(0, 0), sp(0, 0), pp(0, 0);  // Sums of slopes and pixels.
  for (size_t i = 0; i < file.points.size(); ++i) {
    if (file.points[i].isZero(0)) continue;
    const Eigen::Vector3d point = T_optical_file * file.points[i];
    if (point.z() <= 0) return std::nullopt;
    const Eigen::Array2d slope = point.head<2>().array() / point.z();
    const size_t row = file.pixels[i] / file.width_px;
    const Eigen::Array2d pixel(file.pixels[i] % file.width_px, row);
    ++count;
    s += slope;
    p += pixel;
    ss += slope * slope;
    sp += slope * pixel;
    pp += pixel * pixel;
  }
  if (count < kLeastPoints) return std::nullopt;
  const Eigen::Array2d covariance = sp - s * p / count;
  const Eigen::Array2d focal_px = covariance / (ss - s * s / count);
  const Eigen::Array2d center_px = (p - focal_px * s) / count;
  const Eigen::Array2d error_px2 = (pp - p * p / count - focal_px * covariance) / count;
  if (!((focal_px > 1).all() && (error_px2 < kMostErrorPx * kMostErrorPx).all()))
    return std::nullopt;
  return PinholeCamera{file.width_px, file.height_px, focal_px.x(),
                       focal_px.y(),  center_px.x(),  center_px.y()};
}

}  // namespace

std::string CloudCamera::Describe() const {
  return fmt::format(
      "the points are the {}x{} pixels of a depth camera, whose focal length fits as {:.1f} pixels",
      camera.width_px, camera.height_px, camera.fx_px);
}

bool CanBeOrganised(const std::filesystem::path& path) {
  return Lower(path.extension().string()) == ".pcd";
}

std::optional<CloudCamera> FitCloudCamera(const PointFile& file,
                                          const Eigen::Isometry3d& T_sensor_file) {
  if (file.pixels.empty()) return std::nullopt;
  for (const Eigen::Isometry3d& mount : {Eigen::Isometry3d::Identity(), OpticalMount()}) {
    if (const auto camera = FitPinhole(file, mount.inverse() * T_sensor_file))
      return CloudCamera{*camera, mount};
  }
  return std::nullopt;
}

Result<DepthFrame> ToDepthFrame(const PointFile& file, const Eigen::Isometry3d& T_optical_file,
                                const PinholeCamera& camera) {
  if (file.width_px != camera.width_px || file.height_px != camera.height_px) {
    return InvalidArgument(fmt::format("it is not organised as {}x{}, as the other scans are",
                                       camera.width_px, camera.height_px));
  }
  const auto blank = [&](ImageEncoding encoding, size_t pixel_bytes) {
    return EncodedImage{encoding, camera.width_px, camera.height_px,
                        std::string(pixel_bytes * camera.width_px * camera.height_px, '\0')};
  };
  DepthFrame frame{blank(ImageEncoding::kRawDepth32, sizeof(float))};
  if (!file.colours.empty()) frame.colour = blank(ImageEncoding::kRawRgb8, sizeof(Rgb));
  for (size_t i = 0; i < file.points.size(); ++i) {
    if (file.points[i].isZero(0)) continue;
    const auto z_m = static_cast<float>((T_optical_file * file.points[i]).z());
    std::memcpy(&frame.depth.bytes[sizeof z_m * file.pixels[i]], &z_m, sizeof z_m);
    if (frame.colour)
      std::ranges::copy(file.colours[i], &frame.colour->bytes[sizeof(Rgb) * file.pixels[i]]);
  }
  return frame;
}

}  // namespace revisit::formats
