#pragma once

#include <Eigen/Geometry>
#include <optional>
#include <vector>

#include "algorithms/alignment/scan_samples.h"
#include "algorithms/pipeline/session.h"

namespace revisit {

namespace stereo {
struct Odometry;
}

// What alignment needs of a session, wherever on the site it is tried.
struct SampledSession {
  Session& session;
  SessionViews& views;
  std::vector<Eigen::Isometry3d> T_session_sensor;  // As given, or with its loops closed.
  std::vector<ScanSamples> samples;
  std::vector<ScanSamples> probes;
  const stereo::Odometry* odometry = nullptr;  // Set if the scans are a stereo camera's keyframes.

  float cell_m() const { return views.sampling().cell_m; }
  float range_m() const { return views.sampling().typical_range_m; }

  // Whether the frame is one of the Earth, such as UTM: nothing else has its origin so far away.
  bool IsGeoreferenced() const { return T_session_sensor.front().translation().norm() > 2e4; }
};

// Fails, naming the scan, on a missing pose or one that is absurdly far from the others.
Result<SampledSession> SampleSession(Session& session, Progress& progress);

// A session's poses in a frame that has its origin at the first scan, where floats are exact.
struct LocalPoses {
  Eigen::Vector3d origin_m;
  std::vector<Eigen::Isometry3d> T_local_sensor;

  static LocalPoses Of(std::vector<Eigen::Isometry3d> poses,
                       const Eigen::Isometry3d& T_new_old = Eigen::Isometry3d::Identity());
};

// Up, in the frame of the poses.
Eigen::Vector3d UpOf(const SampledSession& sampled, const LocalPoses& poses);

}  // namespace revisit
