#include "proto/scans.h"

#include "proto/geometry.h"
#include "proto/packed.h"

namespace revisit::proto {
namespace {

constexpr int64_t kPointBytes = sizeof(Eigen::Vector3f);
constexpr int64_t kColourBytes = sizeof(Rgb);
constexpr int64_t kImuReadingBytes = sizeof(ImuReading);
static_assert(kPointBytes == 12 && kColourBytes == 3 && kImuReadingBytes == 56);
static_assert(static_cast<int>(ImageEncoding::kRawDepth32) + 1 == v1::IMAGE_ENCODING_RAW_DEPTH32);

void DescribeImage(const EncodedImage& image, v1::Image* message) {
  message->set_encoding(static_cast<v1::ImageEncoding>(static_cast<int>(image.encoding) + 1));
  message->set_width_px(image.width_px);
  message->set_height_px(image.height_px);
  message->set_size_bytes(std::ssize(image.bytes));
}

Status CheckImageLayout(const v1::Image& image) {
  if (image.encoding() == v1::IMAGE_ENCODING_UNSPECIFIED ||
      !v1::ImageEncoding_IsValid(image.encoding())) {
    return InvalidArgument("encoding: is missing or unknown");
  }
  if (image.size_bytes() < 1 || image.size_bytes() > kMaxScanBytes) {
    return InvalidArgument("size_bytes: must be from 1 byte to 1 GiB");
  }
  return {};
}

Result<int64_t> LayoutSize(const v1::Scan& scan) {
  if (scan.has_point_cloud()) {
    const v1::PointCloud& cloud = scan.point_cloud();
    if (cloud.point_count() < 0) return InvalidArgument("point_cloud: point_count: is negative");
    int64_t size = std::min(cloud.point_count(), kMaxScanBytes) *
                   (kPointBytes + (cloud.has_colour() ? kColourBytes : 0));
    for (const v1::Image& image : cloud.images()) {
      REVISIT_TRY(CheckImageLayout(image).Within("point_cloud: images"));
      size += image.size_bytes();
    }
    return size;
  }
  if (scan.has_depth_frame()) {
    const v1::DepthFrame& frame = scan.depth_frame();
    REVISIT_TRY(CheckImageLayout(frame.depth()).Within("depth_frame: depth"));
    if (frame.has_colour()) {
      REVISIT_TRY(CheckImageLayout(frame.colour()).Within("depth_frame: colour"));
    }
    return frame.depth().size_bytes() + frame.colour().size_bytes();
  }
  if (scan.has_stereo_pair()) {
    const v1::StereoPair& pair = scan.stereo_pair();
    REVISIT_TRY(CheckImageLayout(pair.left()).Within("stereo_pair: left"));
    REVISIT_TRY(CheckImageLayout(pair.right()).Within("stereo_pair: right"));
    if (pair.imu_reading_count() < 0) {
      return InvalidArgument("stereo_pair: imu_reading_count: is negative");
    }
    return pair.left().size_bytes() + pair.right().size_bytes() +
           pair.imu_reading_count() * kImuReadingBytes;
  }
  return InvalidArgument("needs a point_cloud, a depth_frame or a stereo_pair");
}

// Takes the image's bytes off the front of `bytes`.
EncodedImage TakeImage(const v1::Image& message, std::string_view& bytes) {
  EncodedImage image{static_cast<ImageEncoding>(message.encoding() - 1), message.width_px(),
                     message.height_px(), std::string(bytes.substr(0, message.size_bytes()))};
  bytes.remove_prefix(image.bytes.size());
  return image;
}

}  // namespace

v1::Scan ToProto(const Scan& scan) {
  v1::Scan message;
  message.set_time_ns(scan.header.time_ns);
  message.set_sensor(scan.header.sensor);
  if (scan.header.T_session_body) {
    *message.mutable_session_from_body() = ToProto(*scan.header.T_session_body);
  }
  if (const auto* cloud = std::get_if<PointCloud>(&scan.data)) {
    message.mutable_point_cloud()->set_point_count(std::ssize(cloud->points_m));
    message.mutable_point_cloud()->set_has_colour(!cloud->colours.empty());
    for (const EncodedImage& image : cloud->images)
      DescribeImage(image, message.mutable_point_cloud()->add_images());
  } else if (const auto* frame = std::get_if<DepthFrame>(&scan.data)) {
    DescribeImage(frame->depth, message.mutable_depth_frame()->mutable_depth());
    if (frame->colour)
      DescribeImage(*frame->colour, message.mutable_depth_frame()->mutable_colour());
  } else {
    const auto& pair = std::get<StereoPair>(scan.data);
    DescribeImage(pair.left, message.mutable_stereo_pair()->mutable_left());
    DescribeImage(pair.right, message.mutable_stereo_pair()->mutable_right());
    message.mutable_stereo_pair()->set_imu_reading_count(static_cast<int>(pair.imu.size()));
  }
  return message;
}

std::vector<std::string_view> DataParts(const ScanData& data) {
  if (const auto* cloud = std::get_if<PointCloud>(&data)) {
    std::vector<std::string_view> parts = {PackedBytes(std::span(cloud->points_m)),
                                           PackedBytes(std::span(cloud->colours))};
    for (const EncodedImage& image : cloud->images) parts.push_back(image.bytes);
    return parts;
  }
  if (const auto* frame = std::get_if<DepthFrame>(&data)) {
    return {frame->depth.bytes, frame->colour ? frame->colour->bytes : std::string_view()};
  }
  const auto& pair = std::get<StereoPair>(data);
  return {pair.left.bytes, pair.right.bytes, PackedBytes(std::span(pair.imu))};
}

size_t DataSize(const ScanData& data) {
  size_t size = 0;
  for (const std::string_view part : DataParts(data)) size += part.size();
  return size;
}

Result<size_t> DataSize(const v1::Scan& scan) {
  REVISIT_ASSIGN(const int64_t size, LayoutSize(scan));
  if (size > kMaxScanBytes) return InvalidArgument("has over 1 GiB of data; split it into several");
  return static_cast<size_t>(size);
}

Result<ScanHeader> HeaderFromProto(const v1::Scan& scan) {
  ScanHeader header{.time_ns = scan.time_ns(), .sensor = scan.sensor()};
  if (scan.has_session_from_body()) {
    const Result<Eigen::Isometry3d> pose = FromProto(scan.session_from_body());
    if (!pose.ok()) return pose.status().Within("session_from_body");
    header.T_session_body = *pose;
  } else if (!scan.has_stereo_pair()) {
    return InvalidArgument("session_from_body: only a stereo pair may come without a pose");
  }
  return header;
}

Result<ScanData> DataFromProto(const v1::Scan& scan, std::string_view bytes) {
  REVISIT_ASSIGN(const size_t size, DataSize(scan));
  if (bytes.size() != size) return InvalidArgument("the data is not of the size of its layout");
  if (scan.has_point_cloud()) {
    const size_t point_bytes = scan.point_cloud().point_count() * kPointBytes;
    PointCloud cloud;
    AppendPacked(bytes.substr(0, point_bytes), cloud.points_m);
    const size_t colour_bytes =
        scan.point_cloud().has_colour() ? cloud.points_m.size() * kColourBytes : 0;
    AppendPacked(bytes.substr(point_bytes, colour_bytes), cloud.colours);
    bytes.remove_prefix(point_bytes + colour_bytes);
    for (const v1::Image& image : scan.point_cloud().images())
      cloud.images.push_back(TakeImage(image, bytes));
    return ScanData(std::move(cloud));
  }
  if (scan.has_depth_frame()) {
    DepthFrame frame{.depth = TakeImage(scan.depth_frame().depth(), bytes)};
    if (!bytes.empty()) frame.colour = TakeImage(scan.depth_frame().colour(), bytes);
    return ScanData(std::move(frame));
  }
  StereoPair pair{.left = TakeImage(scan.stereo_pair().left(), bytes),
                  .right = TakeImage(scan.stereo_pair().right(), bytes)};
  AppendPacked(bytes, pair.imu);
  return ScanData(std::move(pair));
}

}  // namespace revisit::proto
