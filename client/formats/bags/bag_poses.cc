#include "client/formats/bags/bag_poses.h"

#include <fmt/format.h>

#include <algorithm>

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
SensorTrack TrackOfBody(const BagIndex& bag, const std::string& sensor, std::string body,
                        const std::shared_ptr<const Trajectory>& poses,
                        const ReadOptions& options) {
  const FrameTree& frames = bag.frames();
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

SensorTrack TrackOfTopic(const BagIndex& bag, const Topic& topic, const Topic& poses,
                         const ReadOptions& options) {
  const bool in_world_frame = options.points_in_world.value_or(
      topic.kind == MessageKind::kPointCloud && topic.frame == poses.frame);
  const std::shared_ptr<const Trajectory> unowned(std::shared_ptr<void>(), &poses.poses);
  SensorTrack track =
      TrackOfBody(bag, in_world_frame ? poses.child : topic.frame, poses.child, unowned, options);
  track.source = poses.channel.topic;
  track.in_world_frame = in_world_frame;
  return track;
}

std::optional<SensorTrack> TrackOfTf(const BagIndex& bag, const Topic& topic,
                                     const ReadOptions& options) {
  const FrameTree& frames = bag.frames();
  const std::vector<std::string> lineage = frames.Lineage(topic.frame);
  const bool has_map = std::ranges::find(lineage, "map") != lineage.end();
  const std::string world = options.world_frame.value_or(has_map ? "map" : lineage.back());
  // Points in a fixed frame have lost their sensor. They were seen from about where the body was.
  const bool in_world_frame = topic.frame == "odom" || topic.frame == "map" || topic.frame == world;
  const std::string body = in_world_frame ? "base_link" : topic.frame;
  if (in_world_frame && topic.frame != world) return std::nullopt;
  const bool is_placed =
      options.world_frame || world == "map" || world == "odom" || frames.IsTracked(world, body);
  if (!is_placed || !frames.AreLinked(world, body)) return std::nullopt;
  return SensorTrack{.pose_at = [=, &frames](int64_t time_ns) -> MaybePose {
                       const MaybePose pose = frames.Lookup(world, body, time_ns);
                       return pose ? MaybePose(options.SensorPose(*pose)) : pose;
                     },
                     .source = "tf, in frame " + Excerpt(world),
                     .in_world_frame = in_world_frame};
}

Result<std::vector<SensorTrack>> PossibleTracks(const BagIndex& bag, const Topic& topic,
                                                const ReadOptions& options) {
  std::vector<SensorTrack> tracks;
  if (options.fixed_sensor) {
    tracks.push_back({[=](int64_t) { return options.SensorPose(Eigen::Isometry3d::Identity()); },
                      "--fixed-sensor"});
  } else if (options.poses) {
    REVISIT_ASSIGN(Trajectory poses, ReadTrajectory(*options.poses, options.quaternion_order));
    tracks.push_back(
        TrackOfBody(bag, topic.frame, "", std::make_shared<Trajectory>(std::move(poses)), options));
    tracks.back().source = options.poses->filename();
    tracks.back().in_world_frame = options.points_in_world.value_or(false);
  } else {
    if (auto track = TrackOfTf(bag, topic, options); track && !options.pose_topic)
      tracks.push_back(*track);
    for (const auto& [name, poses] : bag.topics()) {
      if (poses.poses.poses.empty() || name != options.pose_topic.value_or(name) ||
          poses.frame != options.world_frame.value_or(poses.frame))
        continue;
      tracks.push_back(TrackOfTopic(bag, topic, poses, options));
    }
  }
  return tracks;
}

}  // namespace

Result<SensorTrack> FindTrack(const BagIndex& bag, const Topic& topic, const ReadOptions& options) {
  REVISIT_ASSIGN(const std::vector<SensorTrack> tracks, PossibleTracks(bag, topic, options));
  std::vector<ptrdiff_t> covered;
  covered.reserve(tracks.size());
  for (const SensorTrack& track : tracks) {
    covered.push_back(std::ranges::count_if(topic.entries, [&](const MessageEntry& entry) {
      return track.pose_at(entry.time_ns).has_value();
    }));
  }
  for (size_t i = 0; i < tracks.size(); ++i) {
    if (covered[i] > 0 && 2 * covered[i] >= std::ranges::max(covered)) return tracks[i];
  }
  return InvalidArgument(fmt::format(
      "{} has no poses: {}. Give them with --poses, --pose-topic or --frame, or say --fixed-sensor",
      Excerpt(topic.channel.topic),
      tracks.empty() ? "nothing tells where its frame " + Excerpt(topic.frame) + " was"
                     : "those of " + tracks.front().source + " are from other times"));
}

}  // namespace revisit::formats
