#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "algorithms/geometry/inertial/imu_log.h"
#include "algorithms/stereo/odometry/odometry.h"
#include "algorithms/stereo/odometry/tracker.h"

namespace revisit::stereo {

// Stereo odometry, with or without an IMU. It takes the pairs in the order of time.
class Estimator {
 public:
  struct Pair {
    int64_t time_ns;
    Pyramid left;
    std::function<Result<Pyramid>()> right;  // Asked for only at a keyframe.
    std::span<const ImuReading> readings;
    bool is_last;
  };

  // See SlidingWindow for the IMU. With one, the first pose need only be roughly upright.
  Estimator(const Rig& rig, const std::optional<MountedImu>& imu, const Eigen::Isometry3d& first);

  Status Add(const Pair& pair);

  // Whether the IMU has often told of other motion than the images did.
  bool DoubtsImu() const { return imu_quarrels_ >= 3 && 3 * imu_quarrels_ > imu_checks_; }

  // The rig's poses, the keyframes and the warnings. `scans` is left empty.
  Odometry Finish() const;

 private:
  Eigen::Isometry3d Expect(int64_t time_ns) const;
  void NoteLoss(int64_t time_ns);
  void CheckImu(const Eigen::Isometry3d& tracked, int64_t time_ns);
  Status AddKeyframe(const Pair& pair, const Eigen::Isometry3d& pose);
  std::vector<ImuReading> SinceKeyframe(int64_t time_ns) const;

  bool has_imu_;
  SlidingWindow window_;
  Tracker tracker_;
  std::vector<ImuReading> log_;

  Eigen::Isometry3d latest_;  // The pose of the last pair, in the window's frame.
  std::vector<int64_t> times_ns_;
  Odometry chained_;  // Each pair as it was tracked from the keyframe before it.
  std::vector<TimeSpan> losses_;
  bool lost_since_keyframe_ = false;
  int imu_checks_ = 0;
  int imu_quarrels_ = 0;
};

}  // namespace revisit::stereo
