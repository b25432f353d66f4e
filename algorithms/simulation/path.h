#pragma once

#include <Eigen/Geometry>
#include <vector>

namespace revisit::simulation {

// The body's true pose in the world at each scan. A fixed sensor is Path(scans, pose).
using Path = std::vector<Eigen::Isometry3d>;

// An upright body at `eye_m` whose x points at `target_m`.
Eigen::Isometry3d LookAt(const Eigen::Vector3d& eye_m, const Eigen::Vector3d& target_m);

// Even steps from the first waypoint to the last, facing forward. Needs two distinct waypoints.
Path Walk(const std::vector<Eigen::Vector3d>& waypoints_m, int scans);

// From `start_m` once about the vertical through `target_m`, or `turns` times, facing the target.
Path Orbit(const Eigen::Vector3d& start_m, const Eigen::Vector3d& target_m, int scans,
           double turns = 1);

// How the poses that a session reports differ from the true ones.
struct PoseError {
  double jitter_m = 0;  // One sigma on each axis, anew for each scan.
  double jitter_rad = 0;
  double drift_m = 0;  // The largest size of an error that wanders smoothly, from none at first.
  double drift_rad = 0;
  Eigen::Isometry3d T_session_world = Eigen::Isometry3d::Identity();  // A frame of its own.
};

Path ReportedPath(const Path& path, const PoseError& error, uint64_t seed);

}  // namespace revisit::simulation
