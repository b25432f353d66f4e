#pragma once

#include <deque>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "algorithms/stereo/odometry/factors.h"

namespace revisit::stereo {

// The last few keyframes and their landmarks, solved together with the IMU's readings between them.
// What leaves the window stays as a prior on the rest.
class SlidingWindow {
 public:
  // The IMU's pose is in the rig's frame, and all of its noise is known.
  SlidingWindow(const Rig& rig, const std::optional<MountedImu>& imu) : rig_(rig), imu_(imu) {}
  SlidingWindow(const SlidingWindow&) = delete;

  // Adds a keyframe and solves. `readings` run from the previous keyframe to this one, or are none.
  // A new id with a disparity becomes a landmark; a landmark that does not fit is dropped.
  void Add(const Eigen::Isometry3d& T_world_rig, std::span<const ImuReading> readings,
           std::span<const Sighting> sightings);

  // Where such readings alone take the rig from the newest keyframe.
  RigState Predict(std::span<const ImuReading> readings) const;

  const Landmark* Find(uint32_t id) const;

  Eigen::Isometry3d newest() const { return frames_.back().state.pose.pose(); }

  // Every keyframe so far. News of gravity swings the whole window about the far origin; here
  // each stays joined to the one before it.
  const std::vector<Eigen::Isometry3d>& poses() const { return poses_; }

 private:
  struct Frame {
    RigState state;
    std::vector<ImuReading> readings;
    std::vector<Factor> links;  // To the frame before it.
  };
  struct Track {
    Landmark landmark;
    std::vector<std::pair<Frame*, Sighting>> sightings;  // Oldest first.
  };

  void LinkByImu(Frame& from, Frame& to);
  std::vector<Factor> FactorsOf(Track& track);
  void Solve();
  void DropOldest();

  Rig rig_;
  std::optional<MountedImu> imu_;
  std::deque<Frame> frames_;
  std::map<uint32_t, Track> tracks_;
  Factor prior_;
  std::vector<Eigen::Isometry3d> poses_;
};

}  // namespace revisit::stereo
