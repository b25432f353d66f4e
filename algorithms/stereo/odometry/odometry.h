#pragma once

#include <Eigen/Geometry>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"

namespace revisit::stereo {

// Where the motion that led to a keyframe comes from.
enum class Motion : uint32_t { kGiven, kTracked, kGuessed };

struct Keyframe {
  uint32_t pair = 0;  // Counted among the pairs of its camera.
  Motion motion = Motion::kTracked;
};

// How one stereo camera moved through its session.
struct Odometry {
  std::vector<uint32_t> scans;                      // The index in the session of each pair.
  std::vector<Eigen::Isometry3d> T_session_sensor;  // One for each pair.
  std::vector<Keyframe> keyframes;                  // The first and the last pair are among them.
  std::vector<std::string> warnings;
};

// The robot's own poses if every pair has one, and otherwise an estimate. With no pose at all, the
// session's frame starts at the body, with z up and x where the camera first looked.
// It is worked out on first use and kept as the layer "odometry".
Result<Odometry> LoadOdometry(Session& session, int sensor, Progress& progress);

// All poses, given better ones for the keyframes. A pair takes after the keyframes on either side.
std::vector<Eigen::Isometry3d> FollowKeyframes(const Odometry& odometry,
                                               std::span<const Eigen::Isometry3d> of_keyframes);

// Fails unless the scan is a stereo pair.
Result<StereoPair> ReadPair(const ScanSource& scans, size_t scan);

}  // namespace revisit::stereo
