#include "algorithms/alignment/registration/gicp.h"

#include <tbb/blocked_range.h>
#include <tbb/parallel_reduce.h>

#include "algorithms/geometry/rotation.h"
#include "algorithms/geometry/statistics.h"

namespace revisit {
namespace {

constexpr int kMostGicpSteps = 30;
constexpr float kPatchVoxels = 2;  // The spread of a point's Gaussian along its surface.
constexpr float kRobustSigmas = 2.5f;
// Neighbours share their errors, so a cloud tells no more than this many independent points would.
constexpr double kIndependentPoints = 150;

struct GicpSums {
  PoseEvidence whole;
  // Without the pull along surfaces, which only says that a point is in the voxel that it is in.
  PoseEvidence across;
  double distance_m = 0;
  double weight = 0;
  double squared_m2 = 0;

  GicpSums& operator+=(const GicpSums& other) {
    for (const auto part : {&GicpSums::whole, &GicpSums::across}) {
      (this->*part).hessian += (other.*part).hessian;
      (this->*part).gradient += (other.*part).gradient;
    }
    distance_m += other.distance_m;
    weight += other.weight;
    squared_m2 += other.squared_m2;
    return *this;
  }
};

void AddPoint(const GicpPoint& point, const Eigen::Isometry3f& pose, const PlaneMap& map,
              float slack_m, GicpSums& sums) {
  const Eigen::Vector3f arm_m = pose.linear() * point.point_m;
  const LocalPlane* const plane = map.Near(arm_m + pose.translation());
  const float error_m = plane ? plane->SignedDistanceM(arm_m + pose.translation()) : INFINITY;
  sums.distance_m += std::min(std::abs(error_m), map.voxel_m());
  if (plane == nullptr || plane->flatness < 0.3f) return;

  // Two flat Gaussians. A point with no normal of its own borrows the map's.
  const Eigen::Vector3f& theirs = plane->normal;
  const Eigen::Vector3f own = point.normal.isZero(0) ? theirs : pose.linear() * point.normal;
  const Eigen::Matrix3d across =
      (theirs * theirs.transpose() + own * own.transpose()).cast<double>();
  const Eigen::Matrix3d information =
      (Square(kPatchVoxels * map.voxel_m()) * (2 * Eigen::Matrix3d::Identity() - across) +
       (Square(point.sigma_m) + Square(slack_m)) * Eigen::Matrix3d::Identity())
          .inverse();
  const Eigen::Vector3d offset_m = (arm_m + pose.translation() - plane->point_m).cast<double>();
  const double weight =
      plane->flatness / Square(1 + offset_m.dot(information * offset_m) / Square(kRobustSigmas));
  Eigen::Matrix<double, 3, 6> slope;
  slope << -CrossMatrix(arm_m.cast<double>()), Eigen::Matrix3d::Identity();
  const Eigen::Matrix<double, 6, 3> weighed = weight * slope.transpose() * information;
  sums.whole.hessian += weighed * slope;
  sums.whole.gradient += weighed * offset_m;

  const Eigen::Vector3d normal = theirs.cast<double>();
  const Twist row = slope.transpose() * normal;
  const double sureness = weight * normal.dot(information * normal);
  sums.across.hessian += sureness * row * row.transpose();
  sums.across.gradient += sureness * error_m * row;
  sums.weight += weight;
  sums.squared_m2 += weight * Square(error_m);
}

GicpSums SumCloud(std::span<const GicpPoint> cloud, const Eigen::Isometry3f& pose,
                  const PlaneMap& map, float slack_m) {
  return tbb::parallel_deterministic_reduce(
      tbb::blocked_range<size_t>(0, cloud.size(), 1024), GicpSums{},
      [&](const tbb::blocked_range<size_t>& range, GicpSums sums) {
        for (size_t i = range.begin(); i < range.end(); ++i) {
          AddPoint(cloud[i], pose, map, slack_m, sums);
        }
        return sums;
      },
      [](GicpSums a, const GicpSums& b) { return a += b; });
}

}  // namespace

void FitNormals(std::span<GicpPoint> cloud, float voxel_m) {
  MomentGrid grid(voxel_m);
  for (const GicpPoint& point : cloud) grid.Add(point.point_m, 1);
  const PlaneMap planes(grid);
  for (GicpPoint& point : cloud) {
    const LocalPlane& plane = *planes.Near(point.point_m);
    if (plane.flatness > 0.5f) point.normal = plane.normal;
  }
}

GicpResult RegisterGicp(std::span<const GicpPoint> cloud, const PlaneMap& map,
                        const Eigen::Isometry3d& start, const PoseBelief& expected, float slack_m) {
  GicpResult result{.T_map_cloud = start, .fitness_m = map.voxel_m()};
  const double scale = std::min(1.0, kIndependentPoints / std::max<size_t>(cloud.size(), 1));
  Eigen::Isometry3d& pose = result.T_map_cloud;
  for (int step = 0; step < kMostGicpSteps && !cloud.empty(); ++step) {
    const GicpSums sums = SumCloud(cloud, pose.cast<float>(), map, slack_m);
    result.fitness_m = sums.distance_m / cloud.size();
    result.residual_m = std::sqrt(sums.squared_m2 / (sums.weight + 1e-9));
    result.evidence = {scale * sums.across.hessian, scale * sums.across.gradient};

    const Twist gradient =
        scale * sums.whole.gradient + expected.information * TwistBetween(expected.pose, pose);
    const Twist move = -(scale * sums.whole.hessian + expected.information).inverse() * gradient;
    if (!move.allFinite()) break;
    result.converged = -move.dot(gradient) < 0.02;  // A small part of a standard deviation.
    if (result.converged) break;
    pose.linear() = RotationOfTurn(move.head<3>()) * pose.linear();
    pose.translation() += move.tail<3>();
  }
  return result;
}

}  // namespace revisit
