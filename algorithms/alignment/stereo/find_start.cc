#include "algorithms/alignment/stereo/find_start.h"

#include <tbb/parallel_for.h>

#include <algorithm>

#include "algorithms/geometry/clusters.h"
#include "algorithms/geometry/rotation.h"

namespace revisit {
namespace {

constexpr double kOpeningRanges = 4;  // The length of path that is taken as rigid.
constexpr size_t kOpeningPoints = 1000;
constexpr double kHeadingStepRad = 0.13;
constexpr int kHeadingSteps = 4;

// In the frame of the first cloud, and spread evenly over the surface.
std::vector<GicpPoint> OpeningCloud(std::span<const LocalCloud> clouds,
                                    std::span<const Eigen::Isometry3d> poses, double range_m,
                                    float voxel_m) {
  std::vector<GicpPoint> all;
  std::vector<Eigen::Vector3f> points_m;
  double path_m = 0;
  size_t last = clouds[0].keyframe;
  for (const LocalCloud& cloud : clouds) {
    const Eigen::Isometry3f T_first_cloud =
        (poses[clouds[0].keyframe].inverse() * poses[cloud.keyframe]).cast<float>();
    for (const GicpPoint& point : cloud.points) {
      all.push_back({points_m.emplace_back(T_first_cloud * point.point_m), point.sigma_m});
    }
    path_m += (poses[cloud.keyframe].translation() - poses[last].translation()).norm();
    last = cloud.keyframe;
    if (path_m > kOpeningRanges * range_m) break;
  }
  const Indices spread = OnePerVoxel(points_m, voxel_m);
  std::vector<GicpPoint> opening;
  for (size_t i = 0; i < spread.size(); i += 1 + spread.size() / kOpeningPoints) {
    opening.push_back(all[spread[i]]);
  }
  return opening;
}

// The pose itself comes first.
std::vector<Eigen::Isometry3d> StartsAbout(const Eigen::Isometry3d& pose, const Eigen::Vector3d& up,
                                           double range_m) {
  const Eigen::Vector3d east_m = range_m / 3 * up.unitOrthogonal();
  const Eigen::Vector3d north_m = up.cross(east_m);
  std::vector<Eigen::Isometry3d> starts;
  for (int turn = 0; turn <= 2 * kHeadingSteps; ++turn) {
    const int steps = turn % 2 == 0 ? turn / 2 : -(turn + 1) / 2;
    for (const auto& [east, north] : {std::pair(0, 0), {1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
      Eigen::Isometry3d& start = starts.emplace_back(pose);
      start.linear() = RotationOfTurn(steps * kHeadingStepRad * up) * pose.linear();
      start.translation() += east * east_m + north * north_m;
    }
  }
  return starts;
}

}  // namespace

Eigen::Isometry3d FindStart(std::span<const LocalCloud> clouds,
                            std::span<const Eigen::Isometry3d> poses, const PoseBelief& rough,
                            double range_m, const PriorMap& map, const Progress& progress) {
  const float voxel_m = map.fine.voxel_m();
  const std::vector<GicpPoint> opening = OpeningCloud(clouds, poses, range_m, voxel_m);
  const std::vector<Eigen::Isometry3d> starts = StartsAbout(rough.pose, map.up, range_m);
  std::vector<GicpResult> fits(starts.size(), {.fitness_m = INFINITY});
  tbb::parallel_for(size_t{0}, starts.size(), [&](size_t i) {
    if (!progress.Check().ok()) return;
    const GicpResult near = RegisterGicp(opening, map.coarse, starts[i], rough, voxel_m);
    fits[i] = RegisterGicp(opening, map.fine, near.T_map_cloud, rough, voxel_m / 3);
  });
  // Of those that fit about as well, the nearest to the rough pose.
  const double best_m = std::ranges::min(fits, {}, &GicpResult::fitness_m).fitness_m;
  const auto surprise = [&](const GicpResult& fit) -> double {
    if (fit.fitness_m > 1.05 * best_m) return INFINITY;
    const Twist twist = TwistBetween(rough.pose, fit.T_map_cloud);
    return twist.dot(rough.information * twist);
  };
  // Where nothing fits, a slide onto the map's edge would be no improvement.
  if (!(best_m < kWorstFitnessVoxels * voxel_m)) return rough.pose;
  return std::ranges::min(fits, {}, surprise).T_map_cloud;
}

}  // namespace revisit
