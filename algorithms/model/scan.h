#pragma once

#include <Eigen/Geometry>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace revisit {

using Rgb = std::array<uint8_t, 3>;

enum class ImageEncoding {
  kPng,
  kJpeg,
  // Raw pixels: row by row, little-endian, with no padding.
  kRawGrey8,
  kRawRgb8,
  kRawDepth16,  // In the sensor's depth units. 0 and 65535 mean no reading.
  kRawDepth32,  // Floats, in metres.
};

// An image as it was recorded. It is decoded only where its pixels are needed.
struct EncodedImage {
  ImageEncoding encoding = ImageEncoding::kPng;
  int width_px = 0;
  int height_px = 0;
  std::string bytes;
};

struct PointCloud {
  std::vector<Eigen::Vector3f> points_m;  // In the sensor frame.
  std::vector<Rgb> colours;               // One for each point, or none. Black means not known.
  std::vector<EncodedImage> images;       // One for each of the sensor's mounted cameras, or none.
};

struct DepthFrame {
  EncodedImage depth;                  // Along the camera's z axis, not along the ray.
  std::optional<EncodedImage> colour;  // The same view, perhaps at another resolution.
};

// In the IMU's own frame, with its biases left in.
struct ImuReading {
  int64_t time_ns = 0;
  Eigen::Vector3d angular_velocity_rad_s = Eigen::Vector3d::Zero();
  Eigen::Vector3d acceleration_m_s2 = Eigen::Vector3d::Zero();  // At rest it points up.
};

struct StereoPair {
  EncodedImage left;
  EncodedImage right;
  std::vector<ImuReading> imu;  // Those since the sensor's previous pair, in the order of time.
};

using ScanData = std::variant<PointCloud, DepthFrame, StereoPair>;

struct ScanHeader {
  int64_t time_ns = 0;  // Since the Unix epoch.
  int sensor = 0;       // An index into the session's sensors.
  // In the session's own frame. Only a stereo pair may come without it.
  std::optional<Eigen::Isometry3d> T_session_body;
};

struct Scan {
  ScanHeader header;
  ScanData data;
};

}  // namespace revisit
