#include "algorithms/alignment/drift/scan_conflicts.h"

#include "algorithms/layers/views/votes.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit {
namespace {

constexpr size_t kQueriesPerScan = 2000;
constexpr uint32_t kLandmark = UINT32_MAX;

struct Probe {
  Eigen::Vector3f point_m;
  uint32_t scan;  // Or kLandmark.
};

struct Outcome {
  uint32_t probe;
  bool passed;
};

// Each scan judges another part of the probes, so that all are judged by some.
Result<std::vector<Outcome>> JudgeProbes(const SampledSession& sampled, size_t scan,
                                         const Eigen::Isometry3f& T_sensor_local,
                                         const std::vector<Probe>& probes) {
  // The noise cannot be measured until the poses are right, so the margin is a generous guess.
  constexpr float kConflictCells = 2;
  constexpr float kConflictOfRange = 0.015f;
  REVISIT_ASSIGN(const auto view, sampled.views.GetRays(scan));
  const float farthest_m = sampled.views.WorkingRangeM(scan);
  const size_t step = 1 + probes.size() / kQueriesPerScan;
  std::vector<Outcome> outcomes;
  for (uint32_t i = scan % step; i < probes.size(); i += step) {
    const Eigen::Vector3f point_m = T_sensor_local * probes[i].point_m;
    const float range_m = point_m.norm();
    if (probes[i].scan == scan || range_m > farthest_m) continue;
    const RayOutcome outcome =
        view->Judge(point_m, kConflictCells * sampled.cell_m() + kConflictOfRange * range_m);
    if (outcome != RayOutcome::kUnknown) outcomes.push_back({i, outcome == RayOutcome::kPassed});
  }
  return outcomes;
}

void Count(bool contradicted, PatchTally& tally) {
  ++(contradicted ? tally.contradicted : tally.agreeing);
}

}  // namespace

Result<std::vector<ScanConflicts>> MeasureScanConflicts(
    const SampledSession& sampled, const std::vector<Eigen::Isometry3d>& poses,
    std::span<const Eigen::Vector3d> landmarks_m, Progress& progress) {
  const LocalPoses local = LocalPoses::Of(poses);
  std::vector<Probe> probes;
  for (uint32_t scan = 0; scan < poses.size(); ++scan) {
    const Eigen::Isometry3f pose = local.T_local_sensor[scan].cast<float>();
    for (const Eigen::Vector3f& probe_m : sampled.probes[scan])
      probes.push_back({pose * probe_m, scan});
  }
  for (const Eigen::Vector3d& landmark_m : landmarks_m)
    probes.push_back({(landmark_m - local.origin_m).cast<float>(), kLandmark});

  std::vector<std::vector<Outcome>> outcomes(poses.size());
  REVISIT_TRY(ParallelFor(poses.size(), progress, [&](size_t scan) -> Status {
    const Eigen::Isometry3f T_sensor_local = local.T_local_sensor[scan].inverse().cast<float>();
    REVISIT_ASSIGN(outcomes[scan], JudgeProbes(sampled, scan, T_sensor_local, probes));
    return {};
  }));

  std::vector<Votes> votes(probes.size());
  for (const std::vector<Outcome>& of_scan : outcomes) {
    for (const auto [probe, passed] : of_scan)
      ++(passed ? votes[probe].passed : votes[probe].ended);
  }
  std::vector<ScanConflicts> conflicts(poses.size());
  for (size_t scan = 0; scan < poses.size(); ++scan) {
    for (const auto [probe, passed] : outcomes[scan]) {
      const bool landmark = probes[probe].scan == kLandmark;
      Count(passed, landmark ? conflicts[scan].landmarks : conflicts[scan].rays);
      if (!landmark && votes[probe].ended > votes[probe].passed)
        Count(passed, conflicts[scan].solid);
    }
  }
  for (size_t i = 0; i < probes.size() && probes[i].scan != kLandmark; ++i) {
    if (votes[i].judged())
      Count(votes[i].passed > votes[i].ended + 1, conflicts[probes[i].scan].own);
  }
  return conflicts;
}

}  // namespace revisit
