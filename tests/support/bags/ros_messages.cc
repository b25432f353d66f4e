#include "tests/support/bags/ros_messages.h"

#include <algorithm>

namespace revisit::bags {
namespace {

class MessageWriter {
 public:
  explicit MessageWriter(const Publisher& publisher) : of_(publisher) {}

  template <typename Number>
  MessageWriter& Put(Number value) {
    while (of_.wire != Wire::kRos1 && body_.size() % sizeof value != 0) body_ += '\0';
    std::string bytes(reinterpret_cast<const char*>(&value), sizeof value);
    if (of_.wire == Wire::kCdrBigEndian) std::ranges::reverse(bytes);
    body_ += bytes;
    return *this;
  }
  MessageWriter& U32(size_t value) { return Put(static_cast<uint32_t>(value)); }
  MessageWriter& Bytes(const std::string& bytes) {
    U32(bytes.size()).body_ += bytes;
    return *this;
  }
  MessageWriter& Text(const std::string& text) {
    return Bytes(of_.wire == Wire::kRos1 ? text : text + '\0');
  }
  MessageWriter& Doubles(const std::vector<double>& values) {
    for (const double value : values) Put(value);
    return *this;
  }
  MessageWriter& Zeros(size_t count) { return Doubles(std::vector<double>(count)); }
  MessageWriter& Header() {
    if (of_.wire == Wire::kRos1) U32(7);
    return U32(of_.time_ns / 1'000'000'000).U32(of_.time_ns % 1'000'000'000).Text(of_.frame);
  }
  MessageWriter& Placed(const Eigen::Isometry3d& pose) {
    const Eigen::Quaterniond q(pose.linear());
    return Doubles({pose(0, 3), pose(1, 3), pose(2, 3), q.x(), q.y(), q.z(), q.w()});
  }

  Message As(std::string type) const {
    const std::string preamble = {0, of_.wire == Wire::kCdr ? '\1' : '\0', 0, 0};
    return {of_.topic, std::move(type), of_.time_ns,
            (of_.wire == Wire::kRos1 ? "" : preamble) + body_};
  }

 private:
  const Publisher& of_;
  std::string body_;
};

template <typename Time>
Message CloudWithTimes(const Publisher& publisher, const std::vector<Eigen::Vector3f>& points_m,
                       const std::string& field, uint8_t type, const std::vector<Time>& times) {
  constexpr uint8_t kFloat32 = 7;
  constexpr size_t kPointBytes = 16 + sizeof(Time);
  MessageWriter out(publisher);
  out.Header().U32(1).U32(points_m.size()).U32(times.empty() ? 3 : 4);
  for (size_t axis = 0; axis < 3; ++axis)
    out.Text(std::string(1, "xyz"[axis])).U32(4 * axis).Put(kFloat32).U32(1);
  if (!times.empty()) out.Text(field).U32(16).Put(type).U32(1);
  std::string data(kPointBytes * points_m.size(), '\0');
  for (size_t i = 0; i < points_m.size(); ++i) {
    std::memcpy(&data[kPointBytes * i], points_m[i].data(), 12);
    if (!times.empty()) std::memcpy(&data[kPointBytes * i + 16], &times[i], sizeof(Time));
  }
  out.Put(false).U32(kPointBytes).U32(data.size()).Bytes(data).Put(false);
  return out.As("sensor_msgs/PointCloud2");
}

}  // namespace

Message Publisher::Cloud(const std::vector<Eigen::Vector3f>& points_m,
                         const std::vector<uint32_t>& delays_ns) const {
  constexpr uint8_t kUint32 = 6;
  return CloudWithTimes(*this, points_m, "t", kUint32, delays_ns);
}

Message Publisher::TimedCloud(const std::vector<Eigen::Vector3f>& points_m,
                              const std::vector<double>& times) const {
  constexpr uint8_t kFloat64 = 8;
  return CloudWithTimes(*this, points_m, "timestamp", kFloat64, times);
}

Message Publisher::Livox(const std::vector<Eigen::Vector3f>& points_m,
                         const std::vector<uint32_t>& delays_ns) const {
  MessageWriter out(*this);
  out.Header().Put(time_ns).U32(points_m.size()).U32(0).U32(points_m.size());
  for (size_t i = 0; i < points_m.size(); ++i) {
    out.U32(delays_ns[i]).Put(points_m[i].x()).Put(points_m[i].y()).Put(points_m[i].z());
    out.Put<uint8_t>(50).Put<uint8_t>(0).Put<uint8_t>(3);
  }
  return out.As("livox_ros_driver2/CustomMsg");
}

Message Publisher::Laser(float step_rad, float most_m, const std::vector<float>& ranges_m) const {
  MessageWriter out(*this);
  out.Header();
  for (const float value : {0.0f, step_rad * ranges_m.size(), step_rad, 0.0f, 0.1f, 0.05f, most_m})
    out.Put(value);
  out.U32(ranges_m.size());
  for (const float range_m : ranges_m) out.Put(range_m);
  return out.U32(0).As("sensor_msgs/LaserScan");
}

Message Publisher::Picture(const std::string& encoding, const EncodedImage& pixels) const {
  const size_t row_bytes = pixels.bytes.size() / pixels.height_px;
  std::string data;
  for (int y = 0; y < pixels.height_px; ++y)
    data += pixels.bytes.substr(y * row_bytes, row_bytes) + "pad";
  return MessageWriter(*this)
      .Header()
      .U32(pixels.height_px)
      .U32(pixels.width_px)
      .Text(encoding)
      .Put(false)
      .U32(row_bytes + 3)
      .Bytes(data)
      .As("sensor_msgs/Image");
}

Message Publisher::Compressed(const std::string& format, const std::string& bytes) const {
  return MessageWriter(*this).Header().Text(format).Bytes(bytes).As("sensor_msgs/CompressedImage");
}

Message Publisher::Info(const PinholeCamera& camera, double baseline_m,
                        const Optics& optics) const {
  const auto& [width_px, height_px, fx, fy, cx, cy, distortion] = camera;
  std::vector<double> coefficients = optics.coefficients;
  if (coefficients.empty()) coefficients.assign(distortion.begin(), distortion.end());
  MessageWriter out(*this);
  out.Header()
      .U32(height_px)
      .U32(width_px)
      .Text(optics.model)
      .U32(coefficients.size())
      .Doubles(coefficients);
  out.Doubles({fx, 0, cx, 0, fy, cy, 0, 0, 1}).Doubles({1, 0, 0, 0, 1, 0, 0, 0, 1});
  out.Doubles({fx, 0, cx, -fx * baseline_m, 0, fy, cy, 0, 0, 0, 1, 0});
  for (const uint32_t value : optics.binning_and_region) out.U32(value);
  return out.Put(false).As("sensor_msgs/CameraInfo");
}

Message Publisher::Imu(const Eigen::Vector3d& acceleration_m_s2) const {
  return MessageWriter(*this)
      .Header()
      .Zeros(25)
      .Doubles({acceleration_m_s2.begin(), acceleration_m_s2.end()})
      .Zeros(9)
      .As("sensor_msgs/Imu");
}

Message Publisher::Transform(const std::string& child,
                             const Eigen::Isometry3d& T_frame_child) const {
  return MessageWriter(*this)
      .U32(1)
      .Header()
      .Text(child)
      .Placed(T_frame_child)
      .As("tf2_msgs/TFMessage");
}

Message Publisher::Odometry(const std::string& child,
                            const Eigen::Isometry3d& T_frame_child) const {
  return MessageWriter(*this)
      .Header()
      .Text(child)
      .Placed(T_frame_child)
      .Zeros(78)
      .As("nav_msgs/Odometry");
}

Message Publisher::Pose(const Eigen::Isometry3d& pose) const {
  return MessageWriter(*this).Header().Placed(pose).As("geometry_msgs/PoseStamped");
}

Message Publisher::BareTransform(const Eigen::Isometry3d& pose) const {
  return MessageWriter(*this).Placed(pose).As("geometry_msgs/Transform");
}

Message Publisher::Number(float value) const {
  return MessageWriter(*this).Put(value).As("std_msgs/Float32");
}

}  // namespace revisit::bags
