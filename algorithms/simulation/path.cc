#include "algorithms/simulation/path.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "algorithms/simulation/random.h"

namespace revisit::simulation {
namespace {

Eigen::Vector3d NormalVector(Random& random, double sigma) {
  return {random.Normal(sigma), random.Normal(sigma), random.Normal(sigma)};
}

// A few slow waves that start at zero, scaled to reach `peak`.
std::vector<Eigen::Vector3d> Wander(size_t steps, double peak, Random& random) {
  std::vector<Eigen::Vector3d> offsets(steps, Eigen::Vector3d::Zero());
  for (const double half_waves : {0.5, 1.3, 2.4}) {
    const Eigen::Vector3d amplitude = NormalVector(random, 1 / half_waves);
    for (size_t i = 0; i < steps; ++i) {
      offsets[i] += amplitude * std::sin(half_waves * std::numbers::pi * i / steps);
    }
  }
  double largest = 1e-12;
  for (const Eigen::Vector3d& offset : offsets) largest = std::max(largest, offset.norm());
  for (Eigen::Vector3d& offset : offsets) offset *= peak / largest;
  return offsets;
}

}  // namespace

Eigen::Isometry3d LookAt(const Eigen::Vector3d& eye_m, const Eigen::Vector3d& target_m) {
  const Eigen::Vector3d ahead = target_m - eye_m;
  return Eigen::Translation3d(eye_m) *
         Eigen::AngleAxisd(std::atan2(ahead.y(), ahead.x()), Eigen::Vector3d::UnitZ()) *
         Eigen::AngleAxisd(std::atan2(-ahead.z(), ahead.head<2>().norm()),
                           Eigen::Vector3d::UnitY());
}

Path Walk(const std::vector<Eigen::Vector3d>& waypoints_m, int scans) {
  std::vector<double> reached_m = {0};
  for (size_t i = 1; i < waypoints_m.size(); ++i) {
    reached_m.push_back(reached_m.back() + (waypoints_m[i] - waypoints_m[i - 1]).norm());
  }
  Path path;
  size_t leg = 0;
  for (int scan = 0; scan < scans; ++scan) {
    const double along_m = reached_m.back() * scan / std::max(scans - 1, 1);
    while (leg + 2 < reached_m.size() && reached_m[leg + 1] <= along_m) ++leg;
    const Eigen::Vector3d ahead = (waypoints_m.at(leg + 1) - waypoints_m[leg]).normalized();
    const Eigen::Vector3d eye_m = waypoints_m[leg] + (along_m - reached_m[leg]) * ahead;
    path.push_back(LookAt(eye_m, eye_m + ahead));
  }
  return path;
}

Path Orbit(const Eigen::Vector3d& start_m, const Eigen::Vector3d& target_m, int scans,
           double turns) {
  Path path;
  for (int scan = 0; scan < scans; ++scan) {
    const Eigen::AngleAxisd turn(2 * std::numbers::pi * turns * scan / scans,
                                 Eigen::Vector3d::UnitZ());
    path.push_back(LookAt(target_m + turn * (start_m - target_m), target_m));
  }
  return path;
}

Path ReportedPath(const Path& path, const PoseError& error, uint64_t seed) {
  Random random(seed);
  const std::vector<Eigen::Vector3d> drift_m = Wander(path.size(), error.drift_m, random);
  const std::vector<Eigen::Vector3d> drift_rad = Wander(path.size(), error.drift_rad, random);
  Path reported;
  for (size_t i = 0; i < path.size(); ++i) {
    const Eigen::Vector3d turn_rad = drift_rad[i] + NormalVector(random, error.jitter_rad);
    Eigen::Isometry3d pose = path[i];
    pose.linear() = Eigen::AngleAxisd(turn_rad.norm(), turn_rad.normalized()) * path[i].linear();
    pose.translation() += drift_m[i] + NormalVector(random, error.jitter_m);
    reported.push_back(error.T_session_world * pose);
  }
  return reported;
}

}  // namespace revisit::simulation
