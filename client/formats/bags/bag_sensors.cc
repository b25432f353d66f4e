#include "client/formats/bags/bag_sensors.h"

#include <algorithm>

#include "algorithms/model/pose.h"
#include "algorithms/model/text.h"
#include "client/formats/bags/bag_scans.h"
#include "client/formats/text/intrinsics.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

bool IsImages(const Topic& topic) {
  return topic.kind == MessageKind::kImage || topic.kind == MessageKind::kCompressedImage;
}
bool IsRectified(const Topic& topic) {
  return topic.channel.topic.find("rect") != std::string::npos;
}

// The camera_info beside the images or above them, or else one of their frame.
Result<CameraInfo> FindCameraInfo(const BagIndex& bag, const Topic& images) {
  const Topic* best = nullptr;
  size_t best_score = 0;
  for (const auto& [name, topic] : bag.topics()) {
    if (topic.kind != MessageKind::kCameraInfo || topic.entries.empty()) continue;
    const std::string folder = name.substr(0, name.rfind('/') + 1);
    const size_t score =
        images.channel.topic.starts_with(folder) ? 1 + folder.size() : topic.frame == images.frame;
    if (score > std::exchange(best_score, std::max(score, best_score))) best = &topic;
  }
  if (best == nullptr)
    return InvalidArgument(
        "there are no intrinsics: it has no CameraInfo. Give them with --intrinsics");
  return bag.Parse(*best, 0, ParseCameraInfo);
}

Result<PinholeCamera> CameraOfImages(const BagIndex& bag, const Topic& images,
                                     const ReadOptions& options, BagSensor& found) {
  REVISIT_ASSIGN(const EncodedImage first, ReadImage(bag, images, 0));
  if (options.camera) return FitToImage(*options.camera, first.width_px, first.height_px);
  REVISIT_ASSIGN(const CameraInfo info, FindCameraInfo(bag, images));
  if (!info.is_distortion_known && !IsRectified(images)) {
    found.warnings.push_back(
        "the lens distortion of " + Excerpt(images.channel.topic) +
        " is ignored, since its model is not plumb_bob. Record rectified images");
  }
  return FitToImage(IsRectified(images) ? info.rectified : info.raw, first.width_px,
                    first.height_px);
}

// Colour must show the same view as depth, which ROS says by giving both one frame.
const Topic* FindColour(const BagIndex& bag, const Topic& depth, const ReadOptions& options) {
  const Topic* found = nullptr;
  for (const auto& [name, topic] : bag.topics()) {
    if (!IsImages(topic) || topic.holds_depth || topic.entries.empty()) continue;
    if (std::ranges::find(options.topics, name) != options.topics.end()) return &topic;
    const bool is_infrared =
        name.find("infra") != std::string::npos || name.find("/ir/") != std::string::npos;
    if (found == nullptr && topic.frame == depth.frame && !is_infrared &&
        ReadImage(bag, topic, 0).ok())
      found = &topic;
  }
  return found;
}

const Topic* FindRight(const BagIndex& bag, const Topic& left) {
  for (const auto& [own, other] : {std::pair<std::string_view, std::string_view>{"left", "right"},
                                   {"cam0", "cam1"},
                                   {"infra1", "infra2"}}) {
    std::string name = left.channel.topic;
    const size_t at = name.find(own);
    if (at == std::string::npos) continue;
    const auto right = bag.topics().find(name.replace(at, own.size(), other));
    if (right != bag.topics().end() && IsImages(right->second) && !right->second.entries.empty())
      return &right->second;
  }
  return nullptr;
}

Result<Eigen::Isometry3d> FindBaseline(const BagIndex& bag, const Topic& left, const Topic& right) {
  REVISIT_ASSIGN(const CameraInfo of_left, FindCameraInfo(bag, left));
  REVISIT_ASSIGN(const CameraInfo of_right, FindCameraInfo(bag, right));
  if (of_right.baseline_m == 0) {
    const auto T_left_right =
        bag.frames().Lookup(left.frame, right.frame, left.entries.front().time_ns);
    if (T_left_right && left.frame != right.frame) return *T_left_right;
    return InvalidArgument("neither tf nor the right CameraInfo gives the stereo baseline");
  }
  Eigen::Affine3d T_left_right(Eigen::Translation3d(of_right.baseline_m, 0, 0));
  if (!IsRectified(left))
    T_left_right.prerotate(of_left.R_rectified_raw.transpose().eval())
        .rotate(of_right.R_rectified_raw);
  return RigidPose(T_left_right.matrix());
}

void FindImu(const BagIndex& bag, BagSensor& found) {
  for (const auto& [name, topic] : bag.topics()) {
    if (topic.kind != MessageKind::kImu || topic.entries.empty()) continue;
    const int64_t time_ns = found.topic->entries.front().time_ns;
    const auto T_sensor_imu = bag.frames().Lookup(found.topic->frame, topic.frame, time_ns);
    if (!T_sensor_imu) continue;
    found.sensor.imu = MountedImu{*T_sensor_imu};
    found.imu = &topic;
    return;
  }
}

}  // namespace

Result<std::optional<BagSensor>> SensorOfTopic(const BagIndex& bag, const Topic& topic,
                                               const ReadOptions& options) {
  constexpr size_t kLongestName = 200;
  const std::string name = Printable(topic.channel.topic.substr(0, kLongestName));
  BagSensor found{.sensor = {.name = name, .kind = SensorKind::kLidar}, .topic = &topic};
  if (topic.entries.empty()) return std::optional<BagSensor>();
  if (topic.kind == MessageKind::kPointCloud || topic.kind == MessageKind::kLaserScan)
    return std::optional(found);
  if (!IsImages(topic)) return std::optional<BagSensor>();

  if (topic.holds_depth) {
    found.sensor.kind = SensorKind::kDepthCamera;
    found.sensor.depth_units_per_m = options.depth_units_per_m.value_or(1000);
    found.companion = FindColour(bag, topic, options);
  } else {
    found.sensor.kind = SensorKind::kStereoCamera;
    found.companion = FindRight(bag, topic);
    if (found.companion == nullptr) return std::optional<BagSensor>();
    REVISIT_ASSIGN(found.sensor.right_camera,
                   CameraOfImages(bag, *found.companion, options, found));
    REVISIT_ASSIGN(found.sensor.T_left_right, FindBaseline(bag, topic, *found.companion));
    FindImu(bag, found);
  }
  REVISIT_ASSIGN(found.sensor.camera, CameraOfImages(bag, topic, options, found));
  REVISIT_TRY(ValidateSensor(found.sensor));
  return std::optional(found);
}

}  // namespace revisit::formats
