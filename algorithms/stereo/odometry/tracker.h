#pragma once

#include <optional>
#include <vector>

#include "algorithms/stereo/odometry/optical_flow.h"
#include "algorithms/stereo/odometry/sliding_window.h"

namespace revisit::stereo {

// Follows features from each left image to the next. The window knows where they are in space.
class Tracker {
 public:
  Tracker(const Rig& rig, const SlidingWindow& window) : rig_(rig), window_(window) {}

  // Moves on to the next image, and returns the rig's pose there. Features that do not fit it are
  // dropped. If too few are left, tracking is lost: there is no pose, and no features.
  std::optional<Eigen::Isometry3d> Follow(const Pyramid& left, const Eigen::Isometry3d& expected);

  // Makes the latest image a keyframe: tops up the features, and finds them in the right image.
  const std::vector<Sighting>& Replenish(const Pyramid& right, const Eigen::Isometry3d& pose);

  // Since the last keyframe: the share of its features that are left, and their median parallax.
  double ShareLeft() const;
  double ParallaxRad(const Eigen::Isometry3d& keyframe, const Eigen::Isometry3d& now) const;

 private:
  void DropUnknown();
  Eigen::Isometry3d FitPose(Eigen::Isometry3d pose) const;
  Reprojection ErrorOf(const Sighting& feature, const Eigen::Isometry3d& pose) const;
  std::vector<Eigen::Vector2f> Pixels() const;

  Rig rig_;
  const SlidingWindow& window_;
  std::optional<Pyramid> latest_;
  std::vector<Sighting> features_;
  uint32_t next_id_ = 0;
  size_t count_at_keyframe_ = 0;
};

}  // namespace revisit::stereo
