#include "client/formats/bags/messages.h"

#include <algorithm>

#include "algorithms/model/pose.h"

namespace revisit::formats {
namespace {

constexpr std::pair<std::string_view, MessageKind> kMessageKinds[] = {
    {"sensor_msgs/PointCloud2", MessageKind::kPointCloud},
    {"sensor_msgs/LaserScan", MessageKind::kLaserScan},
    {"sensor_msgs/Image", MessageKind::kImage},
    {"sensor_msgs/CompressedImage", MessageKind::kCompressedImage},
    {"sensor_msgs/CameraInfo", MessageKind::kCameraInfo},
    {"sensor_msgs/Imu", MessageKind::kImu},
    {"tf2_msgs/TFMessage", MessageKind::kTransforms},
    {"tf/tfMessage", MessageKind::kTransforms},
    {"nav_msgs/Odometry", MessageKind::kOdometry},
    {"geometry_msgs/TransformStamped", MessageKind::kOdometry},  // It starts with the same fields.
    {"geometry_msgs/PoseStamped", MessageKind::kPose},
    {"geometry_msgs/PoseWithCovarianceStamped", MessageKind::kPose},
};

}  // namespace

MessageKind KindOfChannel(const Channel& channel) {
  if (channel.serialization == Serialization::kOther) return MessageKind::kOther;
  std::string type = channel.type;
  if (const size_t at = type.find("/msg/"); at != std::string::npos) type.erase(at, 4);
  for (const auto& [name, kind] : kMessageKinds) {
    if (name == type) return kind;
  }
  return MessageKind::kOther;
}

Result<CameraInfo> ParseCameraInfo(MessageReader message) {
  constexpr uint32_t kWidestPx = 1 << 20;
  message.Header();
  const auto height_px = static_cast<int>(std::min(message.Read<uint32_t>(), kWidestPx));
  const auto width_px = static_cast<int>(std::min(message.Read<uint32_t>(), kWidestPx));
  const std::string_view model = message.Text();
  std::vector<double> distortion(message.Count(sizeof(double)));
  for (double& coefficient : distortion) coefficient = message.Read<double>();
  const auto k = message.Doubles<9>();
  const auto r = message.Doubles<9>();
  const auto p = message.Doubles<12>();
  REVISIT_TRY(message.status());

  CameraInfo info{.raw = {width_px, height_px, k[0], k[4], k[2], k[5]}};
  info.rectified = p[0] > 0 ? PinholeCamera{width_px, height_px, p[0], p[5], p[2], p[6]} : info.raw;
  info.baseline_m = p[0] > 0 ? -p[3] / p[0] : 0;
  if (r[0] != 0) info.R_rectified_raw = Eigen::Matrix3d(r.data()).transpose();
  const bool is_radial =
      model == "plumb_bob" || model == "rational_polynomial" || model == "radtan";
  for (size_t i = 0; i < distortion.size(); ++i) {
    info.is_distortion_known &= distortion[i] == 0 || (is_radial && i < info.raw.distortion.size());
  }
  if (info.is_distortion_known) {
    std::copy_n(distortion.begin(), std::min(distortion.size(), info.raw.distortion.size()),
                info.raw.distortion.begin());
  }
  return info;
}

Result<ImuReading> ParseImu(MessageReader message) {
  const int64_t time_ns = message.Header().time_ns;
  message.Doubles<4 + 9>();  // The orientation and its covariance.
  const auto turn = message.Doubles<3 + 9>();
  const auto acceleration = message.Doubles<3 + 9>();
  REVISIT_TRY(message.status());
  return ImuReading{time_ns, Eigen::Vector3d(turn.data()), Eigen::Vector3d(acceleration.data())};
}

Result<std::vector<Link>> ParseLinks(MessageReader message, MessageKind kind) {
  std::vector<Link> links;
  for (size_t left = kind == MessageKind::kTransforms ? message.Count(7 * sizeof(double)) : 1;
       left > 0; --left) {
    Stamp parent = message.Header();
    std::string child = kind == MessageKind::kPose ? "" : message.Frame();
    const auto v = message.Doubles<7>();
    REVISIT_TRY(message.status());
    const auto pose = RigidPose({v[0], v[1], v[2]}, Eigen::Quaterniond(v[6], v[3], v[4], v[5]));
    if (pose.ok()) links.push_back({std::move(parent), std::move(child), *pose});
  }
  REVISIT_TRY(message.status());
  return links;
}

}  // namespace revisit::formats
