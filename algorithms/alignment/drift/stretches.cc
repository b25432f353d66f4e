#include "algorithms/alignment/drift/stretches.h"

#include <algorithm>
#include <random>

#include "algorithms/geometry/statistics.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit {
namespace {

constexpr double kStretchRanges = 0.2;  // How far the sensor moves within one, a turn included.
constexpr size_t kMostStretches = 400;
constexpr size_t kMostJumps = 50;
constexpr double kJumpCells = 3;
constexpr size_t kStretchPoints = 600;
constexpr double kWorstFitVoxels = 0.65;

double MotionM(const Eigen::Isometry3d& motion, double range_m) {
  return motion.translation().norm() + range_m / 2 * Eigen::AngleAxisd(motion.linear()).angle();
}

std::vector<size_t> FirstScans(const SampledSession& sampled) {
  const std::vector<Eigen::Isometry3d>& poses = sampled.T_session_sensor;
  const auto step = [&](size_t scan) -> Eigen::Isometry3d {
    return poses[scan - 1].inverse() * poses[scan];
  };
  std::vector<double> jerks_m(poses.size());  // How much each step differs from the one before.
  double path_m = 0;
  for (size_t scan = 1; scan < poses.size(); ++scan) {
    path_m += MotionM(step(scan), sampled.range_m());
    if (scan > 1) jerks_m[scan] = MotionM(step(scan - 1).inverse() * step(scan), sampled.range_m());
  }
  const double length_m = std::max(kStretchRanges * sampled.range_m(), path_m / kMostStretches);
  const double jump_m =
      std::max(kJumpCells * sampled.cell_m(),
               Quantile(jerks_m, std::max(0.0, 1 - 1.0 * kMostJumps / poses.size())));

  std::vector<size_t> firsts = {0};
  for (size_t scan = 1; scan < poses.size(); ++scan) {
    if (jerks_m[scan] > jump_m ||
        MotionM(poses[firsts.back()].inverse() * poses[scan], sampled.range_m()) > length_m) {
      firsts.push_back(scan);
    }
  }
  return firsts;
}

void Fill(const SampledSession& sampled, Stretch& stretch) {
  const std::vector<Eigen::Isometry3d>& poses = sampled.T_session_sensor;
  MomentGrid grid(kPatchCells * sampled.cell_m());
  for (size_t scan = stretch.first_scan; scan < stretch.end_scan; ++scan) {
    const Eigen::Isometry3f pose =
        (poses[stretch.first_scan].inverse() * poses[scan]).cast<float>();
    for (const Eigen::Vector3f& point_m : sampled.samples[scan]) grid.Add(pose * point_m, 1);
  }
  std::optional<Eigen::Vector3f> extrusion;
  if (sampled.views.Extrusion(poses)) extrusion = Eigen::Vector3f::UnitZ();
  for (const int factor : {6, 3}) stretch.maps.emplace_back(grid.Coarsened(factor), extrusion);
  stretch.maps.emplace_back(grid, extrusion);

  for (size_t i = 0; i < grid.size(); ++i) {
    stretch.cloud.push_back(
        {grid.CornerOf(grid.voxels()[i]) + grid.values()[i].Mean(), sampled.cell_m() / 2});
  }
  std::shuffle(stretch.cloud.begin(), stretch.cloud.end(), std::minstd_rand(1));
  stretch.cloud.resize(std::min(kStretchPoints, stretch.cloud.size()));
  for (const GicpPoint& point : stretch.cloud)
    stretch.middle_m += point.point_m.cast<double>() / stretch.cloud.size();
}

}  // namespace

Result<std::vector<Stretch>> CutIntoStretches(const SampledSession& sampled, Progress& progress) {
  const std::vector<size_t> firsts = FirstScans(sampled);
  std::vector<Stretch> stretches(firsts.size());
  REVISIT_TRY(ParallelFor(firsts.size(), progress, [&](size_t i) {
    stretches[i].first_scan = firsts[i];
    stretches[i].end_scan = i + 1 < firsts.size() ? firsts[i + 1] : sampled.samples.size();
    Fill(sampled, stretches[i]);
    return Status();
  }));
  return stretches;
}

std::optional<PoseFix> RegisterStretch(const SampledSession& sampled, const Stretch& moving,
                                       const Stretch& target,
                                       std::span<const Eigen::Isometry3d> guesses) {
  // The guess holds only what the surface leaves free.
  Twist sigmas = Twist::Constant(sampled.range_m() / 8);
  sigmas.head<3>().setConstant(0.12);
  const TwistMatrix information = sigmas.cwiseAbs2().cwiseInverse().asDiagonal();

  std::optional<GicpResult> best;
  for (const Eigen::Isometry3d& guess : guesses) {
    GicpResult fit{.T_map_cloud = guess};
    for (const PlaneMap& map : target.maps) {
      const bool last = &map == &target.maps.back();
      fit = RegisterGicp(moving.cloud, map, fit.T_map_cloud, {guess, information},
                         map.voxel_m() / (last ? 8 : 4));
    }
    // The earlier guess is the likelier.
    if (!best || fit.fitness_m < 0.85 * best->fitness_m) best = fit;
  }
  if (!best || best->fitness_m > kWorstFitVoxels * target.maps.back().voxel_m())
    return std::nullopt;
  return PoseFix{.pose = best->T_map_cloud, .evidence = best->evidence};
}

}  // namespace revisit
