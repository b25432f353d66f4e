#include "server/rpc/check_scan.h"

#include <fmt/format.h>

#include "algorithms/imaging/codec.h"
#include "algorithms/layers/views/cloud_images.h"
#include "proto/scans.h"

namespace revisit::server {
namespace {

enum class ImageUse { kDepth, kPicture };

bool Suits(ImageEncoding encoding, ImageUse use) {
  const bool is_depth =
      encoding == ImageEncoding::kRawDepth16 || encoding == ImageEncoding::kRawDepth32;
  return encoding == ImageEncoding::kPng || is_depth == (use == ImageUse::kDepth);
}

Status CheckImage(const EncodedImage& image, ImageUse use,
                  const std::optional<PinholeCamera>& camera) {
  if (!Suits(image.encoding, use)) {
    return InvalidArgument(use == ImageUse::kDepth ? "encoding: cannot hold depth"
                                                   : "encoding: is only for depth");
  }
  REVISIT_TRY(ValidateImage(image));
  if (!camera || (image.width_px == camera->width_px && image.height_px == camera->height_px)) {
    return {};
  }
  return InvalidArgument(fmt::format("the image is {}x{}, but its camera is {}x{}", image.width_px,
                                     image.height_px, camera->width_px, camera->height_px));
}

Status CheckImuReadings(std::span<const ImuReading> readings, const Sensor& sensor) {
  if (!readings.empty() && !sensor.imu) return InvalidArgument("the sensor has no IMU");
  for (size_t i = 0; i < readings.size(); ++i) {
    const ImuReading& reading = readings[i];
    if (!reading.angular_velocity_rad_s.allFinite() || !reading.acceleration_m_s2.allFinite()) {
      return InvalidArgument(fmt::format("reading {} is not finite", i));
    }
    if (i > 0 && reading.time_ns < readings[i - 1].time_ns) {
      return InvalidArgument(fmt::format("reading {} is earlier than the one before it", i));
    }
  }
  return {};
}

v1::Scan::LayoutCase LayoutOf(SensorKind kind) {
  if (kind == SensorKind::kDepthCamera) return v1::Scan::kDepthFrame;
  return kind == SensorKind::kStereoCamera ? v1::Scan::kStereoPair : v1::Scan::kPointCloud;
}

}  // namespace

Status CheckScan(const v1::Scan& scan, std::string_view data, std::span<const Sensor> sensors) {
  if (scan.sensor() < 0 || scan.sensor() >= std::ssize(sensors)) {
    return InvalidArgument(fmt::format("sensor: must be from 0 to {}", sensors.size() - 1));
  }
  const Sensor& sensor = sensors[scan.sensor()];
  if (scan.layout_case() != LayoutOf(sensor.kind)) {
    return InvalidArgument("sensor: is not of a kind that makes such data");
  }
  REVISIT_TRY(proto::HeaderFromProto(scan).status());
  if (scan.has_point_cloud() && scan.point_cloud().images().empty())
    return {};  // Any floats will do, so spare the copy.

  REVISIT_ASSIGN(const ScanData images, proto::DataFromProto(scan, data));
  if (const auto* cloud = std::get_if<PointCloud>(&images)) {
    for (const EncodedImage& image : cloud->images) {
      REVISIT_TRY(CheckImage(image, ImageUse::kPicture, {}).Within("point_cloud: images"));
    }
    return CheckCloudImages(sensor, *cloud).Within("point_cloud");
  }
  if (const auto* frame = std::get_if<DepthFrame>(&images)) {
    REVISIT_TRY(
        CheckImage(frame->depth, ImageUse::kDepth, sensor.camera).Within("depth_frame: depth"));
    if (!frame->colour) return {};
    return CheckImage(*frame->colour, ImageUse::kPicture, {}).Within("depth_frame: colour");
  }
  const auto& pair = std::get<StereoPair>(images);
  REVISIT_TRY(CheckImage(pair.left, ImageUse::kPicture, sensor.camera).Within("stereo_pair: left"));
  REVISIT_TRY(CheckImuReadings(pair.imu, sensor).Within("stereo_pair: imu"));
  return CheckImage(pair.right, ImageUse::kPicture, sensor.right_camera)
      .Within("stereo_pair: right");
}

}  // namespace revisit::server
