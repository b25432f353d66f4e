#include "client/formats/bags/deskew.h"

#include <algorithm>
#include <cmath>

#include "client/formats/bags/bag_scans.h"
#include "client/formats/bags/sweep_times.h"
#include "client/formats/bags/topic_names.h"

namespace revisit::formats {

void PlanDeskewing(const BagIndex& bag, const ReadOptions& options, BagSensor& lidar) {
  if (lidar.track.in_world_frame || options.fixed_sensor) return;
  const Topic& topic = *lidar.topic;
  const bool is_named_as_done =
      HasWord(topic.channel.topic, {"compensated", "compensator", "corrected", "deskew", "deskewed",
                                    "rectified", "undistort", "undistorted"});
  lidar.deskews = options.deskew.value_or(!is_named_as_done);
  const size_t entry = topic.entries.size() / 2;
  const Result<Sweep> sweep = ReadSweep(bag, topic, entry);
  if (!sweep.ok() || std::ranges::count(sweep->times, 0.0) == std::ssize(sweep->times)) return;

  const std::string sweeps = "the sweeps of " + lidar.sensor.name;
  if (!lidar.deskews) {
    lidar.assumptions.push_back(
        sweeps + " are taken to be corrected for the sensor's motion already" +
        (options.deskew ? "" : ", as the name says. If they are not, add --deskew yes"));
  } else if (const auto clock =
                 FindSweepClock(*sweep, topic.entries[entry].time_ns, topic.period_ns)) {
    lidar.assumptions.push_back(
        sweeps + " are corrected for the sensor's motion, by their points' times in " +
        clock->words + ". If that was done already, add --deskew no");
  } else {
    lidar.warnings.push_back(sweeps +
                             " are not corrected for the sensor's motion: their points' times were "
                             "not used, since they make no sweep in any unit");
  }
}

void Deskew(const BagSensor& lidar, const ScanHeader& header, Sweep& sweep) {
  constexpr double kMotionStepS = 0.0005;
  if (!lidar.deskews) return;
  const auto clock = FindSweepClock(sweep, header.time_ns, lidar.topic->period_ns);
  if (!clock) return;
  const Eigen::Isometry3d T_stamp_world = header.T_session_body->inverse();
  std::map<int64_t, std::optional<Eigen::Isometry3d>> motions;
  for (size_t i = 0; i < sweep.times.size(); ++i) {
    Eigen::Vector3d& point_m = sweep.file.points[i];
    if (point_m.isZero(0)) continue;
    const int64_t step = std::llround(clock->DelayS(sweep.times[i]) / kMotionStepS);
    const auto [motion, is_new] = motions.try_emplace(step);
    if (is_new) {
      const auto pose =
          lidar.track.pose_at(header.time_ns + std::llround(1e9 * kMotionStepS) * step);
      if (pose) motion->second = T_stamp_world * *pose;
    }
    point_m = motion->second ? *motion->second * point_m : Eigen::Vector3d(0, 0, 0);
  }
}

}  // namespace revisit::formats
