#include "algorithms/alignment/stereo/register_to_prior.h"

#include <fmt/format.h>

#include <utility>

#include "algorithms/geometry/inertial/imu_log.h"
#include "algorithms/geometry/rotation.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/stereo/odometry/odometry.h"

namespace revisit {
namespace {

constexpr double kRoughSigmaRad = 0.3;
constexpr double kRoughSigmaRanges = 0.3;
constexpr double kFoundShare = 0.05;  // Of those, once FindStart() has done its work.
constexpr size_t kUnfixedCloudsToWarn = 4;

// A pose as far as it is known from all that came before it.
struct RunningPose {
  Eigen::Isometry3d pose;
  TwistMatrix covariance;

  void Advance(const OdometryStep& step) {
    TwistMatrix carry = TwistMatrix::Identity();
    carry.bottomLeftCorner<3, 3>() = -CrossMatrix(pose.linear() * step.T_from_to.translation());
    covariance = carry * covariance * carry.transpose();
    covariance.diagonal().head<3>().array() += Square(step.sigma_rad);
    covariance.diagonal().tail<3>().array() += Square(step.sigma_m);
    pose = pose * step.T_from_to;
  }

  // Of a point at that range.
  double SigmaM(double range_m) const {
    return std::sqrt(covariance.diagonal().tail<3>().maxCoeff() +
                     Square(range_m) * covariance.diagonal().head<3>().maxCoeff());
  }
};

// Nothing unless the paper's gates are passed: it converged, fits, and did not go far.
std::optional<GicpResult> RegisterCloud(const LocalCloud& cloud, const RunningPose& running,
                                        double range_m, const PriorMap& map) {
  const PoseBelief expected = {running.pose, running.covariance.inverse()};
  const double sigma_m = running.SigmaM(range_m);
  const float voxel_m = map.fine.voxel_m();
  GicpResult fit{running.pose};
  const auto step = [&](const PlaneMap& planes, float slack_m) {
    fit = RegisterGicp(cloud.points, planes, fit.T_map_cloud, expected, slack_m);
  };
  if (sigma_m > voxel_m) step(map.coarse, voxel_m);
  step(map.fine, voxel_m / 3);
  step(map.fine, voxel_m / 12);
  const double shift_m = (fit.T_map_cloud.translation() - running.pose.translation()).norm();
  if (fit.converged && fit.fitness_m < kWorstFitnessVoxels * voxel_m &&
      shift_m < voxel_m + 3 * sigma_m) {
    return fit;
  }
  return std::nullopt;
}

bool IsGuessed(const SampledSession& keyframes, size_t key) {
  return keyframes.odometry->keyframes[key].motion == stereo::Motion::kGuessed;
}

// The first clouds, up to where tracking was next lost.
std::span<const LocalCloud> UnbrokenClouds(const SampledSession& keyframes,
                                           std::span<const LocalCloud> clouds) {
  size_t count = 1;
  for (size_t key = clouds[0].keyframe + 1; count < clouds.size() && !IsGuessed(keyframes, key);
       ++key) {
    count += key == clouds[count].keyframe;
  }
  return clouds.first(count);
}

// The long stretches between fixes, and before the first and after the last.
std::vector<TimeSpan> UnfixedSpans(const ScanSource& scans, std::span<const PoseFix> fixes,
                                   size_t clouds) {
  const std::vector<ScanHeader>& headers = scans.headers();
  const auto time_s = [&](size_t key) {
    return SecondsBetween(headers.front().time_ns, headers[key].time_ns);
  };
  std::vector<TimeSpan> spans;
  for (size_t i = 0; i <= fixes.size(); ++i) {
    const size_t from = i == 0 ? 0 : fixes[i - 1].index;
    const size_t to = i == fixes.size() ? headers.size() - 1 : fixes[i].index;
    if (fixes.empty() || (to - from) * clouds > kUnfixedCloudsToWarn * headers.size()) {
      spans.push_back({time_s(from), time_s(to)});
    }
  }
  return spans;
}

}  // namespace

Result<PriorFit> RegisterToPrior(const SampledSession& keyframes,
                                 const std::vector<Eigen::Isometry3d>& start, const PriorMap& map,
                                 Progress& progress) {
  const double range_m = keyframes.views.sampling().typical_range_m;
  const std::vector<LocalCloud> clouds = MakeLocalClouds(keyframes, map.fine.voxel_m());
  const std::vector<OdometryStep> steps = StepsOf(keyframes);
  Twist sigmas;
  sigmas << Eigen::Vector3d::Constant(kRoughSigmaRad),
      Eigen::Vector3d::Constant(kRoughSigmaRanges * range_m);
  const TwistMatrix rough = sigmas.cwiseAbs2().cwiseInverse().asDiagonal();
  RunningPose running = {start.front(), TwistMatrix::Zero()};
  bool adrift = true;  // At first, and after tracking was lost.

  PriorFit found{.poses = {running.pose}};
  std::vector<PoseFix> fixes;
  std::vector<double> residuals_m;
  const auto advance_to = [&](size_t key) {
    while (found.poses.size() <= key) {
      adrift |= IsGuessed(keyframes, found.poses.size());
      running.Advance(steps[found.poses.size() - 1]);
      found.poses.push_back(running.pose);
    }
  };
  for (std::span<const LocalCloud> rest = clouds; !rest.empty(); rest = rest.subspan(1)) {
    const LocalCloud& cloud = rest.front();
    REVISIT_TRY(progress.Check());
    progress.Advance(static_cast<double>(cloud.keyframe) / start.size());
    advance_to(cloud.keyframe);
    if (cloud.points.empty()) continue;
    if (std::exchange(adrift, false)) {
      running = {FindStart(UnbrokenClouds(keyframes, rest), start, {running.pose, rough}, range_m,
                           map, progress),
                 (kFoundShare * sigmas).cwiseAbs2().asDiagonal()};
    }
    const std::optional<GicpResult> fit = RegisterCloud(cloud, running, range_m, map);
    if (!fit) continue;
    running = {fit->T_map_cloud, (running.covariance.inverse() + fit->evidence.hessian).inverse()};
    found.poses.back() = running.pose;
    // Up to the first fix, the poses were only as good as the start.
    for (size_t key = cloud.keyframe; fixes.empty() && key > 0; --key) {
      found.poses[key - 1] = found.poses[key] * steps[key - 1].T_from_to.inverse();
    }
    fixes.push_back({cloud.keyframe, fit->T_map_cloud, fit->evidence});
    residuals_m.push_back(fit->residual_m);
  }
  advance_to(start.size() - 1);

  if (const auto spans = UnfixedSpans(*keyframes.session.scans, fixes, clouds.size());
      !spans.empty()) {
    found.warnings.push_back(
        fmt::format("session '{}' found no hold on the site's map {}, and rests on odometry there",
                    keyframes.session.name, DescribeSpans(spans)));
  }
  if (fixes.empty()) return found;
  found.residual_m = Median(std::move(residuals_m));
  // Holds what no fix does, such as the place along a bare corridor.
  fixes.push_back({0, found.poses.front(), {rough}});
  found.poses = SolvePoseGraph(found.poses, steps, fixes);
  return found;
}

}  // namespace revisit
