#include "client/formats/bags/messages.h"

#include <algorithm>

#include "algorithms/model/pose.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

constexpr std::pair<std::string_view, MessageKind> kMessageKinds[] = {
    {"sensor_msgs/PointCloud2", MessageKind::kPointCloud},
    {"livox_ros_driver/CustomMsg", MessageKind::kLivoxCloud},
    {"livox_ros_driver2/CustomMsg", MessageKind::kLivoxCloud},
    {"livox_interfaces/CustomMsg", MessageKind::kLivoxCloud},
    {"std_msgs/Float32", MessageKind::kNumber},
    {"geometry_msgs/Transform", MessageKind::kExtrinsics},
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

// Each lidar has several drivers, which name their packages differently.
bool IsOfLidarPackets(std::string_view type) {
  const std::string package = Lower(type.substr(0, type.find('/')));
  const std::string name = Lower(type.substr(package.size()));
  const auto holds = [](const std::string& text) {
    return [&text](const char* word) { return text.find(word) != std::string::npos; };
  };
  return std::ranges::any_of(
             std::array{"hesai", "ouster", "pandar", "robosense", "rslidar", "velodyne"},
             holds(package)) &&
         std::ranges::any_of(std::array{"packet", "scan", "udpframe"}, holds(name));
}

int TakePixels(MessageReader& message) {
  constexpr uint32_t kWidestPx = 1 << 20;
  return static_cast<int>(std::min(message.Read<uint32_t>(), kWidestPx));
}

}  // namespace

MessageKind KindOfChannel(const Channel& channel) {
  if (channel.serialization == Serialization::kOther) return MessageKind::kOther;
  std::string type = channel.type;
  if (const size_t at = type.find("/msg/"); at != std::string::npos) type.erase(at, 4);
  for (const auto& [name, kind] : kMessageKinds) {
    if (name == type) return kind;
  }
  return IsOfLidarPackets(type) ? MessageKind::kLidarPackets : MessageKind::kOther;
}

Result<CameraInfo> ParseCameraInfo(MessageReader message) {
  message.Header();
  const int height_px = TakePixels(message);
  const int width_px = TakePixels(message);
  const std::string_view model = message.Text();
  std::vector<double> distortion(message.Count(sizeof(double)));
  for (double& coefficient : distortion) coefficient = message.Read<double>();
  const auto k = message.Doubles<9>();
  const auto r = message.Doubles<9>();
  const auto p = message.Doubles<12>();
  REVISIT_TRY(message.status());

  CameraInfo info;
  Calibration& calibration = info.calibration;
  calibration.raw.camera = {width_px, height_px, k[0], k[4], k[2], k[5]};
  calibration.is_distortion_known = calibration.raw.SetDistortion(model, distortion);
  if (p[0] > 0) calibration.rectified = {width_px, height_px, p[0], p[5], p[2], p[6]};
  info.baseline_m = p[0] > 0 ? -p[3] / p[0] : 0;
  if (r[0] != 0) info.R_rectified_raw = Eigen::Matrix3d(r.data()).transpose();

  for (int& binning : calibration.binning) binning = std::max(TakePixels(message), 1);
  Calibration::Region& region = calibration.region;
  for (int* field : {&region.left_px, &region.top_px, &region.height_px, &region.width_px})
    *field = TakePixels(message);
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

Result<Eigen::Isometry3d> ParseTransform(MessageReader& message) {
  const auto v = message.Doubles<7>();
  REVISIT_TRY(message.status());
  return RigidPose({v[0], v[1], v[2]}, Eigen::Quaterniond(v[6], v[3], v[4], v[5]));
}

Result<std::vector<Link>> ParseLinks(MessageReader message, MessageKind kind) {
  std::vector<Link> links;
  for (size_t left = kind == MessageKind::kTransforms ? message.Count(7 * sizeof(double)) : 1;
       left > 0; --left) {
    Stamp parent = message.Header();
    std::string child = kind == MessageKind::kPose ? "" : message.Frame();
    const Result<Eigen::Isometry3d> pose = ParseTransform(message);
    REVISIT_TRY(message.status());
    if (pose.ok()) links.push_back({std::move(parent), std::move(child), *pose});
  }
  REVISIT_TRY(message.status());
  return links;
}

}  // namespace revisit::formats
