#include "algorithms/stereo/odometry/estimator.h"

#include <fmt/format.h>

#include "algorithms/stereo/odometry/keyframe_rule.h"

namespace revisit::stereo {
namespace {

constexpr double kLeastShareLeft = 0.6;
constexpr double kRetryS = 0.19;  // While tracking is lost, new features are sought this often.
constexpr double kLongestCoastS = 2;

double AngleBetween(const Eigen::Isometry3d& a, const Eigen::Isometry3d& b) {
  return TurnOfRotation(a.linear().transpose() * b.linear()).norm();
}

}  // namespace

Estimator::Estimator(const Rig& rig, const std::optional<MountedImu>& imu,
                     const Eigen::Isometry3d& first)
    : has_imu_(imu.has_value()), window_(rig, imu), tracker_(rig, window_), latest_(first) {}

Status Estimator::Add(const Pair& pair) {
  for (const ImuReading& reading : pair.readings) {
    if (has_imu_ && (log_.empty() || reading.time_ns > log_.back().time_ns))
      log_.push_back(reading);
  }
  const Eigen::Isometry3d expected = Expect(pair.time_ns);
  const std::optional<Eigen::Isometry3d> tracked = tracker_.Follow(pair.left, expected);
  std::vector<Eigen::Isometry3d>& poses = chained_.T_session_sensor;
  if (poses.empty()) {
    times_ns_.push_back(pair.time_ns);
    poses.push_back(expected);
    return AddKeyframe(pair, expected);
  }
  if (!tracked) NoteLoss(pair.time_ns);
  latest_ = tracked.value_or(expected);
  const Eigen::Isometry3d keyframe = window_.newest();
  const size_t key_pair = chained_.keyframes.back().pair;
  times_ns_.push_back(pair.time_ns);
  poses.push_back(PoseBlock(poses[key_pair] * keyframe.inverse() * latest_).pose());

  const ViewChange change = {tracker_.ParallaxRad(keyframe, latest_),
                             AngleBetween(keyframe, latest_),
                             SecondsBetween(times_ns_[key_pair], pair.time_ns)};
  const bool wanted = tracked ? change.CallsForKeyframe() || tracker_.ShareLeft() < kLeastShareLeft
                              : change.elapsed_s > kRetryS;
  if (!wanted && !pair.is_last) return {};
  if (!lost_since_keyframe_) CheckImu(latest_, pair.time_ns);
  return AddKeyframe(pair, latest_);
}

// By the IMU, or else at the speed of the last step.
Eigen::Isometry3d Estimator::Expect(int64_t time_ns) const {
  const size_t count = times_ns_.size();
  if (count == 0) return latest_;
  if (const std::vector<ImuReading> readings = SinceKeyframe(time_ns); !readings.empty()) {
    return window_.Predict(readings).pose.pose();
  }
  const bool long_lost =
      lost_since_keyframe_ || chained_.keyframes.back().motion == Motion::kGuessed;
  if (count == 1 || (long_lost && losses_.back().to_s - losses_.back().from_s > kLongestCoastS)) {
    return latest_;
  }
  const std::vector<Eigen::Isometry3d>& poses = chained_.T_session_sensor;
  const double steps = std::min(SecondsBetween(times_ns_.back(), time_ns), kLongestCoastS) /
                       SecondsBetween(times_ns_[count - 2], times_ns_.back());
  return latest_ * BlendPoses(Eigen::Isometry3d::Identity(),
                              poses[count - 2].inverse() * poses.back(), std::min(steps, 10.0));
}

void Estimator::NoteLoss(int64_t time_ns) {
  const double last_s = SecondsBetween(times_ns_.front(), times_ns_.back());
  if (losses_.empty() || losses_.back().to_s < last_s - kRetryS) losses_.push_back({last_s});
  losses_.back().to_s = SecondsBetween(times_ns_.front(), time_ns);
  lost_since_keyframe_ = true;
}

// Right readings, even with their biases unknown, come far closer than this.
void Estimator::CheckImu(const Eigen::Isometry3d& tracked, int64_t time_ns) {
  const std::vector<ImuReading> readings = SinceKeyframe(time_ns);
  if (readings.empty() || window_.poses().size() < 3) return;
  const Eigen::Isometry3d felt = window_.Predict(readings).pose.pose();
  const Eigen::Isometry3d keyframe = window_.newest();
  const double moved_m = (tracked.translation() - keyframe.translation()).norm();
  ++imu_checks_;
  imu_quarrels_ += !(AngleBetween(felt, tracked) < 0.01 + 0.1 * AngleBetween(keyframe, tracked) &&
                     (felt.translation() - tracked.translation()).norm() < 0.1 + 0.2 * moved_m);
}

Status Estimator::AddKeyframe(const Pair& pair, const Eigen::Isometry3d& pose) {
  REVISIT_ASSIGN(const Pyramid right, pair.right());
  window_.Add(pose, SinceKeyframe(pair.time_ns), tracker_.Replenish(right, pose));
  latest_ = window_.newest();
  chained_.keyframes.push_back({static_cast<uint32_t>(times_ns_.size() - 1),
                                lost_since_keyframe_ ? Motion::kGuessed : Motion::kTracked});
  lost_since_keyframe_ = false;
  return {};
}

std::vector<ImuReading> Estimator::SinceKeyframe(int64_t time_ns) const {
  if (chained_.keyframes.empty()) return {};
  return UnbrokenReadings(log_, times_ns_[chained_.keyframes.back().pair], time_ns);
}

Odometry Estimator::Finish() const {
  Odometry odometry = chained_;
  odometry.T_session_sensor = FollowKeyframes(chained_, window_.poses());
  if (const auto gaps = DescribeImuGaps(log_, times_ns_.front(), times_ns_.back());
      gaps && has_imu_) {
    odometry.warnings.push_back(*gaps);
  }
  if (!losses_.empty()) {
    odometry.warnings.push_back(fmt::format(
        "tracking was lost {}: the images were too dark, blank or blurred, or moved too fast. The "
        "motion there is {}",
        DescribeSpans(losses_), log_.empty() ? "a guess" : "from the IMU alone"));
  }
  return odometry;
}

}  // namespace revisit::stereo
