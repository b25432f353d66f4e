#pragma once

#include <Eigen/Geometry>
#include <string>
#include <vector>

#include "algorithms/model/scan.h"
#include "algorithms/model/sensor.h"

// ROS messages for tests, written from the message definitions and with no code of the readers.
namespace revisit::bags {

enum class Wire { kRos1, kCdr, kCdrBigEndian };

struct Message {
  std::string topic;
  std::string type;  // Such as "sensor_msgs/Image".
  int64_t time_ns = 0;
  std::string bytes;
};

// What a CameraInfo may hold beyond five coefficients.
struct Optics {
  std::string model = "plumb_bob";
  std::vector<double> coefficients;              // In place of the camera's.
  std::array<uint32_t, 6> binning_and_region{};  // x and y; then left, top, height and width.
};

// Makes the messages of one topic at one time.
struct Publisher {
  Wire wire;
  std::string topic;
  int64_t time_ns;
  std::string frame;

  // Points of 20 bytes, with a field "t" of nanoseconds if there are delays.
  Message Cloud(const std::vector<Eigen::Vector3f>& points_m,
                const std::vector<uint32_t>& delays_ns = {}) const;
  // With a field "timestamp" of doubles.
  Message TimedCloud(const std::vector<Eigen::Vector3f>& points_m,
                     const std::vector<double>& times) const;
  Message Livox(const std::vector<Eigen::Vector3f>& points_m,
                const std::vector<uint32_t>& delays_ns) const;
  Message Laser(float step_rad, float most_m, const std::vector<float>& ranges_m) const;
  // Its rows are padded.
  Message Picture(const std::string& encoding, const EncodedImage& pixels) const;
  Message Compressed(const std::string& format, const std::string& bytes) const;
  Message Info(const PinholeCamera& camera, double baseline_m = 0, const Optics& optics = {}) const;
  Message Imu(const Eigen::Vector3d& acceleration_m_s2) const;
  Message Transform(const std::string& child, const Eigen::Isometry3d& T_frame_child) const;
  Message Odometry(const std::string& child, const Eigen::Isometry3d& T_frame_child) const;
  Message Pose(const Eigen::Isometry3d& pose) const;
  Message BareTransform(const Eigen::Isometry3d& pose) const;
  Message Number(float value) const;
};

}  // namespace revisit::bags
