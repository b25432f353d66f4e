#include "algorithms/alignment/refine_poses.h"

#include <tbb/parallel_for.h>

#include <span>

#include "algorithms/geometry/statistics.h"

namespace revisit {
namespace {

constexpr size_t kFewestSamplesPerRound = 20'000;  // A session of a few scans can afford more each.

struct ScanMatch {
  size_t on_map = 0;
  float median_error_m = 0;
};

ScanMatch MatchScan(std::span<const Eigen::Vector3f> samples, const Eigen::Isometry3f& pose,
                    const PlaneMap& map, const PlaneMap* fallback, float tolerance_m,
                    PoseEvidence& evidence) {
  using Row = Eigen::Matrix<float, 8, 1>;  // The Jacobian and the error, padded for SIMD.
  Eigen::Matrix<float, 8, 6> sums = Eigen::Matrix<float, 8, 6>::Zero();
  ScanMatch match;
  std::vector<float> errors_m;
  for (const Eigen::Vector3f& sample_m : samples) {
    const Eigen::Vector3f arm_m = pose.linear() * sample_m;
    const Eigen::Vector3f point_m = arm_m + pose.translation();
    const LocalPlane* plane = map.Near(point_m);
    const bool on_map = plane != nullptr;
    if (!on_map && fallback != nullptr) plane = fallback->Near(point_m);
    if (plane == nullptr) continue;
    const float error_m = plane->SignedDistanceM(point_m);
    if (on_map && ++match.on_map % 4 == 0 && plane->flatness > 0.5f) {
      errors_m.push_back(std::abs(error_m));
    }
    const float weight = plane->flatness / Square(1 + Square(error_m / tolerance_m));
    Row row;
    row << arm_m.cross(plane->normal), plane->normal, error_m, 0;
    for (int column = 0; column < 6; ++column) sums.col(column) += weight * row[column] * row;
  }
  evidence.hessian = sums.topRows<6>().cast<double>().selfadjointView<Eigen::Lower>();
  evidence.gradient = sums.row(6).transpose().cast<double>();
  match.median_error_m = Median(std::move(errors_m));
  return match;
}

double ResidualM(const std::vector<ScanMatch>& matches) {
  double on_map = 0;
  double errors_m = 0;
  for (const ScanMatch& match : matches) {
    on_map += match.on_map;
    errors_m += match.median_error_m * static_cast<double>(match.on_map);
  }
  return on_map == 0 ? 0 : kSigmaPerMedianError * errors_m / on_map;
}

}  // namespace

Result<double> RefinePoses(const std::vector<ScanSamples>& samples, const PlaneMap& map,
                           const PlaneMap* fallback, const RefineRound& round, PoseChain& chain,
                           const Progress& progress) {
  const size_t per_scan = std::max(round.samples_per_scan, kFewestSamplesPerRound / samples.size());
  std::vector<PoseEvidence> evidence(samples.size());
  std::vector<ScanMatch> matches(samples.size());
  for (int iteration = 0; iteration < round.iterations; ++iteration) {
    REVISIT_TRY(progress.Check());
    tbb::parallel_for(size_t{0}, samples.size(), [&](size_t scan) {
      matches[scan] = MatchScan(
          std::span(samples[scan]).first(std::min(per_scan, samples[scan].size())),
          chain.poses()[scan].cast<float>(), map, fallback, round.tolerance_m, evidence[scan]);
    });
    if (chain.Step(evidence, round.stiffness) < 0.03 * round.tolerance_m) break;
  }
  return ResidualM(matches);
}

}  // namespace revisit
