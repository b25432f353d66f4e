#include "client/formats/bags/bag_sensors.h"

#include <cmath>

#include "algorithms/model/pose.h"
#include "algorithms/model/text.h"
#include "client/formats/bags/bag_cameras.h"
#include "client/formats/bags/realsense_topics.h"

#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

double DepthUnitsPerM(const BagIndex& bag, const Topic& depth) {
  const auto unit = bag.topics().find(RealsenseDepthUnitTopic(depth.channel.topic));
  // The unit is a float, so a millimetre is not quite one.
  return unit != bag.topics().end() && unit->second.number > 0
             ? std::round(1e3 / unit->second.number) / 1e3
             : 1000;
}

const Topic* FindRight(const BagIndex& bag, const Topic& left) {
  for (const auto& [own, other] : {std::pair<std::string_view, std::string_view>{"left", "right"},
                                   {"cam0", "cam1"},
                                   {"infra1", "infra2"},
                                   {"Infrared_1", "Infrared_2"}}) {
    std::string name = left.channel.topic;
    const size_t at = name.find(own);
    if (at == std::string::npos) continue;
    const auto right = bag.topics().find(name.replace(at, own.size(), other));
    if (right != bag.topics().end() && HoldsImages(right->second.kind) &&
        !right->second.entries.empty())
      return &right->second;
  }
  return nullptr;
}

Result<Eigen::Isometry3d> FindBaseline(const BagIndex& bag, const Topic& left, const Topic& right) {
  const Topic* const infos[] = {FindCameraInfo(bag, left), FindCameraInfo(bag, right)};
  REVISIT_ASSIGN(const CameraInfo of_left,
                 infos[0] ? bag.Parse(*infos[0], 0, ParseCameraInfo) : CameraInfo());
  REVISIT_ASSIGN(const CameraInfo of_right,
                 infos[1] ? bag.Parse(*infos[1], 0, ParseCameraInfo) : CameraInfo());
  if (of_right.baseline_m == 0) {
    const auto T_left_right =
        bag.FramesOf(left).Lookup(left.frame, right.frame, left.entries.front().time_ns);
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
    const auto T_sensor_imu =
        bag.FramesOf(*found.topic).Lookup(found.topic->frame, topic.frame, time_ns);
    if (!T_sensor_imu) continue;
    found.sensor.imu = MountedImu{*T_sensor_imu};
    found.imu = &topic;
    return;
  }
}

Status AddCamera(const BagIndex& bag, const ReadOptions& options, BagSensor& found) {
  const Topic& topic = *found.topic;
  CameraRig& rig = found.rig.emplace();
  REVISIT_ASSIGN(rig.first, LensOfImages(bag, topic, options.camera, found.warnings));
  found.sensor.camera = rig.first.camera;
  if (topic.holds_depth) {
    found.sensor.kind = SensorKind::kDepthCamera;
    found.sensor.depth_units_per_m = options.depth_units_per_m.value_or(DepthUnitsPerM(bag, topic));
    AddColour(bag, options, found);
  } else {
    found.sensor.kind = SensorKind::kStereoCamera;
    found.companion = FindRight(bag, topic);
    REVISIT_ASSIGN(rig.second, LensOfImages(bag, *found.companion, options.camera, found.warnings));
    found.sensor.right_camera = rig.second->camera;
    REVISIT_ASSIGN(found.sensor.T_left_right, FindBaseline(bag, topic, *found.companion));
    FindImu(bag, found);
  }
  return ValidateSensor(found.sensor);
}

Status AddTracks(const BagIndex& bag, const ReadOptions& options, BagSensor& found) {
  const Result<std::vector<SensorTrack>> tracks = FindTracks(bag, *found.topic, options);
  if (tracks.ok()) {
    found.track = tracks->front();
    found.other_tracks.assign(tracks->begin() + 1, tracks->end());
    return {};
  }
  if (found.sensor.kind != SensorKind::kStereoCamera || options.poses || options.pose_topic ||
      options.world_frame)
    return tracks.status();
  found.track = {.pose_at = [](int64_t) { return std::optional<Eigen::Isometry3d>(); },
                 .source = "the images, as there are no others",
                 .is_estimated = true};
  return {};
}

}  // namespace

Result<std::optional<BagSensor>> SensorOfTopic(const BagIndex& bag, const Topic& topic,
                                               const ReadOptions& options) {
  constexpr size_t kLongestName = 200;
  if (topic.kind == MessageKind::kLidarPackets) {
    return InvalidArgument(
        Excerpt(topic.channel.topic) + " holds a lidar's raw packets (" +
        Printable(topic.channel.type) +
        "), which only its driver can decode. Play the bag through the driver "
        "(velodyne_pointcloud, "
        "the replay of ouster_ros, or Hesai's), and record its PointCloud2 together with tf");
  }
  const bool is_camera =
      HoldsImages(topic.kind) && (topic.holds_depth || FindRight(bag, topic) != nullptr);
  if (topic.entries.empty() || !(is_camera || HoldsSweeps(topic.kind)))
    return std::optional<BagSensor>();
  const std::string name = Printable(topic.channel.topic.substr(0, kLongestName));
  BagSensor found{.sensor = {.name = name, .kind = SensorKind::kLidar}, .topic = &topic};
  if (is_camera) REVISIT_TRY(AddCamera(bag, options, found).Within(Excerpt(topic.channel.topic)));
  REVISIT_TRY(AddTracks(bag, options, found));
  return std::optional(found);
}

}  // namespace revisit::formats
