#pragma once

#include <Eigen/Core>
#include <memory>
#include <span>
#include <vector>

#include "algorithms/geometry/inertial/preintegration.h"
#include "algorithms/geometry/rotation.h"
#include "algorithms/solver/least_squares.h"
#include "algorithms/stereo/odometry/landmark.h"

// The terms of the sliding window's cost. Each refers to its arguments, which must outlive it.
namespace revisit::stereo {

// The rig at a keyframe.
struct RigState {
  PoseBlock pose;
  InertialState inertial = InertialState::Zero();
};

Factor SightingFactor(const Rig& rig, RigState& state, Landmark& landmark,
                      const Sighting& sighting);

Factor ImuFactor(Preintegration summed, const Eigen::Isometry3d& T_rig_imu, RigState& from,
                 RigState& to);

// Where there is no IMU: a loose hold on the motion that the two states now have between them,
// which tells only if the images do not.
Factor CoastingFactor(RigState& from, RigState& to);

// Across a gap in an IMU's readings, its biases stay much the same.
Factor ImuGapFactor(RigState& from, RigState& to);

// Fixes the world's origin and heading, and its tilt too unless gravity can tell that.
Factor StartFactor(RigState& first, bool has_imu);

}  // namespace revisit::stereo
