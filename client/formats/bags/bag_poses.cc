#include "client/formats/bags/bag_poses.h"

#include <fmt/format.h>

#include <algorithm>

#include "client/formats/bags/fixed_frames.h"
#include "client/formats/bags/topic_names.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

using MaybePose = std::optional<Eigen::Isometry3d>;

// The frame of the body that poses describe, if they do not name it.
std::string BodyAbove(const FrameTree& frames, const std::string& sensor) {
  std::string body = sensor;
  for (const std::string& frame : frames.Lineage(sensor)) {
    if (frames.IsTracked(frame, sensor) || frame == "odom" || frame == "map") break;
    body = frame;
    if (frame == "base_link") break;
  }
  return body;
}

// Follows a body's poses to the sensor: by --mount, or else by tf.
SensorTrack TrackOfBody(const FrameTree& frames, const std::string& sensor, std::string body,
                        const std::shared_ptr<const Trajectory>& poses,
                        const ReadOptions& options) {
  if (body.empty()) body = BodyAbove(frames, sensor);
  const bool by_tf = !options.T_body_sensor && frames.AreLinked(body, sensor);
  SensorTrack track;
  track.pose_at = [=, &frames](int64_t time_ns) -> MaybePose {
    const MaybePose T_world_body = poses->At(time_ns);
    const MaybePose T_body_sensor =
        by_tf ? frames.Lookup(body, sensor, time_ns) : Eigen::Isometry3d::Identity();
    if (!T_world_body || !T_body_sensor) return std::nullopt;
    return options.SensorPose(*T_world_body) * *T_body_sensor;
  };
  if (!by_tf && !options.T_body_sensor) {
    track.warnings.push_back(
        fmt::format("tf does not link {} to {}, so the two are taken to be one frame. Give the "
                    "sensor's place on the body with --mount",
                    Excerpt(sensor), Excerpt(body)));
  }
  return track;
}

bool MayBeInFixedFrame(const Topic& topic) {
  return topic.kind == MessageKind::kPointCloud || topic.kind == MessageKind::kLivoxCloud;
}

SensorTrack TrackOfTopic(const BagIndex& bag, const Topic& topic, const Topic& poses,
                         const ReadOptions& options) {
  const FrameTree& frames = bag.FramesOf(topic);
  const bool in_world_frame =
      options.points_in_world.value_or(MayBeInFixedFrame(topic) && topic.frame == poses.frame);
  const std::string viewpoint =
      options.T_body_sensor ? poses.child : ViewpointOn(bag, frames, poses.child);
  const std::shared_ptr<const Trajectory> unowned(std::shared_ptr<void>(), &poses.poses);
  SensorTrack track =
      TrackOfBody(frames, in_world_frame ? viewpoint : topic.frame, poses.child, unowned, options);
  track.source = poses.channel.topic;
  track.in_world_frame = in_world_frame;
  return track;
}

std::optional<SensorTrack> TrackOfTf(const BagIndex& bag, const std::string& space,
                                     const Topic& topic, const ReadOptions& options) {
  const FrameTree& frames = bag.trees().at(space);
  const std::vector<std::string> lineage = frames.Lineage(topic.frame);
  const bool has_map = std::ranges::find(lineage, "map") != lineage.end();
  const std::string world = options.world_frame.value_or(has_map ? "map" : lineage.back());
  std::optional<std::string> body;
  if (MayBeInFixedFrame(topic) && options.points_in_world != false) {
    body = BodyThatTravelsIn(frames, topic.frame);
    if (!body && IsSaidToBeFixed(bag, frames, topic.frame)) return std::nullopt;
  }
  std::string sensor = topic.frame;
  if (body) sensor = options.T_body_sensor ? *body : ViewpointOn(bag, frames, *body);
  const bool is_placed =
      options.world_frame || world == "map" || world == "odom" || frames.IsTracked(world, sensor);
  if (!is_placed || sensor == world || !frames.AreLinked(world, sensor)) return std::nullopt;

  SensorTrack track{.source = (space == "/" ? "" : space) + "tf, in frame " + Excerpt(world),
                    .in_world_frame = body || options.points_in_world == true};
  track.pose_at = [=, &frames](int64_t time_ns) -> MaybePose {
    const MaybePose pose = frames.Lookup(world, sensor, time_ns);
    return pose ? MaybePose(options.SensorPose(*pose)) : pose;
  };
  if (body) {
    track.fixed_frame_at = [world, &frames, &topic](int64_t time_ns) {
      return frames.Lookup(world, topic.frame, time_ns);
    };
  }
  return track;
}

// Those of the sensor's own robot come first, and odometry before bare poses, which may be
// anything's.
std::vector<const Topic*> PoseTopics(const BagIndex& bag, const Topic& topic,
                                     const ReadOptions& options) {
  std::vector<const Topic*> topics;
  for (const auto& [name, poses] : bag.topics()) {
    const bool is_wish =
        HasWord(name, {"cmd", "goal", "initialpose", "setpoint", "target", "waypoint"});
    if (!poses.poses.poses.empty() &&
        (options.pose_topic ? name == options.pose_topic : !is_wish) &&
        poses.frame == options.world_frame.value_or(poses.frame))
      topics.push_back(&poses);
  }
  std::ranges::stable_sort(topics, std::greater{}, [&](const Topic* poses) {
    const bool is_odometry = poses->kind == MessageKind::kOdometry;
    return std::tuple(is_odometry && poses->frame == topic.frame,
                      SharedFolders(poses->channel.topic, topic.channel.topic), is_odometry);
  });
  return topics;
}

Result<std::vector<SensorTrack>> PossibleTracks(const BagIndex& bag, const Topic& topic,
                                                const ReadOptions& options) {
  std::vector<SensorTrack> tracks;
  if (options.fixed_sensor) {
    tracks.push_back({[=](int64_t) { return options.SensorPose(Eigen::Isometry3d::Identity()); },
                      "--fixed-sensor"});
  } else if (options.poses) {
    REVISIT_ASSIGN(Trajectory poses, ReadTrajectory(*options.poses, options.quaternion_order));
    tracks.push_back(TrackOfBody(bag.FramesOf(topic), topic.frame, "",
                                 std::make_shared<Trajectory>(std::move(poses)), options));
    tracks.back().source = options.poses->filename();
    tracks.back().in_world_frame = options.points_in_world.value_or(false);
  } else {
    const std::string own_space = bag.NamespaceOf(topic);
    for (const auto& [space, tree] : bag.trees()) {
      if (options.pose_topic || (own_space != "/" && space != own_space)) continue;
      if (auto track = TrackOfTf(bag, space, topic, options)) tracks.push_back(*track);
    }
    for (const Topic* poses : PoseTopics(bag, topic, options))
      tracks.push_back(TrackOfTopic(bag, topic, *poses, options));
  }
  return tracks;
}

}  // namespace

Result<std::vector<SensorTrack>> FindTracks(const BagIndex& bag, const Topic& topic,
                                            const ReadOptions& options) {
  REVISIT_ASSIGN(const std::vector<SensorTrack> tracks, PossibleTracks(bag, topic, options));
  std::vector<ptrdiff_t> covered;
  covered.reserve(tracks.size());
  for (const SensorTrack& track : tracks) {
    covered.push_back(std::ranges::count_if(topic.entries, [&](const MessageEntry& entry) {
      return track.pose_at(entry.time_ns).has_value();
    }));
  }
  std::vector<SensorTrack> usable;
  for (size_t i = 0; i < tracks.size(); ++i) {
    // Points that are taken to be in a fixed frame agree whatever the poses, so those cannot
    // compete.
    if (covered[i] > 0 && 2 * covered[i] >= std::ranges::max(covered) &&
        (usable.empty() || !(usable[0].in_world_frame || tracks[i].in_world_frame)))
      usable.push_back(tracks[i]);
  }
  if (!usable.empty()) return usable;
  return InvalidArgument(fmt::format(
      "{} has no poses: {}. Give them with --poses, --pose-topic or --frame, or say --fixed-sensor",
      Excerpt(topic.channel.topic),
      tracks.empty() ? "nothing tells where its frame " + Excerpt(topic.frame) + " was"
                     : "those of " + tracks.front().source + " are from other times"));
}

}  // namespace revisit::formats
