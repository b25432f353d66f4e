#include "algorithms/alignment/drift/close_loops.h"

#include <algorithm>

#include "algorithms/alignment/drift/scan_conflicts.h"
#include "algorithms/alignment/drift/stretches.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit {
namespace {

using Poses = std::vector<Eigen::Isometry3d>;

constexpr double kHarmlessConflict = 0.04;
constexpr double kHarmlessConflictOnSite = 0.1;
constexpr double kLoopRanges = 3;  // A way this long, that ends near its start, is a loop.

struct SelfFit {
  double conflict = 0;  // Of the tenth of the scans that fit worst, since a fault may be short.
  double agreeing = 0;  // Without this, scans could be made to agree by pulling them apart.
};

Result<SelfFit> MeasureSelfFit(const SampledSession& sampled, const Poses& poses,
                               Progress& progress) {
  REVISIT_ASSIGN(const auto conflicts, MeasureScanConflicts(sampled, poses, {}, progress));
  SelfFit fit;
  std::vector<double> shares;
  for (const ScanConflicts& one : conflicts) {
    shares.push_back(one.rays.contradicted / (one.rays.judged() + 20));
    fit.agreeing += one.rays.agreeing;
  }
  std::ranges::sort(shares, std::greater{});
  shares.resize(1 + shares.size() / 10);
  for (const double share : shares) fit.conflict += share / shares.size();
  return fit;
}

class StretchGraph {
 public:
  StretchGraph(const SampledSession& sampled, std::vector<Stretch> stretches)
      : sampled_(sampled), stretches_(std::move(stretches)) {
    const LocalPoses local = LocalPoses::Of(sampled.T_session_sensor);
    for (const Stretch& one : stretches_) given_.push_back(local.T_local_sensor[one.first_scan]);
    poses_ = given_;
  }

  // Registers each stretch to the one before, and lays them end to end.
  Status LinkNeighbours(Progress& progress) {
    std::vector<std::optional<PoseFix>> fixes(given_.size());
    REVISIT_TRY(ParallelFor(given_.size() - 1, progress, [&](size_t from) {
      // Where the poses jump, the robot most likely went on as it did before, or after.
      Poses guesses = {Given(from, from + 1)};
      if (from > 0) guesses.push_back(Given(from - 1, from));
      if (from + 2 < given_.size()) guesses.push_back(Given(from + 1, from + 2));
      fixes[from + 1] = RegisterStretch(sampled_, stretches_[from + 1], stretches_[from], guesses);
      return Status();
    }));
    for (size_t to = 1; to < given_.size(); ++to) {
      poses_[to] = poses_[to - 1] * (fixes[to] ? fixes[to]->pose : Given(to - 1, to));
      Keep(to - 1, to, fixes[to]);
    }
    return {};
  }

  // Registers each stretch to the nearest earlier one that lies at least this far back on the path.
  Status LinkReturns(double path_m, Progress& progress) {
    return ParallelThenInOrder(given_.size(), progress, [&](size_t to) -> Result<OrderedStep> {
      const std::optional<size_t> from = NearestEarlier(to, path_m);
      if (!from) return OrderedStep([] {});
      const Eigen::Isometry3d guesses[] = {poses_[*from].inverse() * poses_[to], Given(*from, to)};
      const auto fix = RegisterStretch(sampled_, stretches_[to], stretches_[*from], guesses);
      return OrderedStep([this, from, to, fix] { Keep(*from, to, fix); });
    });
  }

  void Solve() {
    std::vector<OdometryStep> steps;
    for (size_t to = 1; to < given_.size(); ++to) {
      const Eigen::Isometry3d step = Given(to - 1, to);
      steps.push_back({step, 0.05, 0.1 * step.translation().norm() + 4 * sampled_.cell_m()});
    }
    const PoseFix start = {0, poses_[0], {1e6 * TwistMatrix::Identity()}};
    poses_ = SolvePoseGraph(poses_, steps, {&start, 1}, links_);
  }

  // The scans' poses in the session's frame, which is that of its earliest stretch that a good many
  // others agree with: odometry is right at its start, and a short fault must not set the frame.
  Poses ScanPoses() const {
    std::vector<int> backing(given_.size());
    for (size_t i = 0; i < given_.size(); ++i) {
      for (size_t other = 0; other < given_.size(); ++other) {
        const Twist error = TwistBetween(Given(i, other), poses_[i].inverse() * poses_[other]);
        backing[i] += error.tail<3>().norm() + sampled_.range_m() * error.head<3>().norm() <
                      4 * sampled_.cell_m();
      }
    }
    const int enough = (std::ranges::max(backing) + 2) / 3;
    const size_t anchor =
        std::ranges::find_if(backing, [&](int count) { return count >= enough; }) - backing.begin();

    const Poses& old = sampled_.T_session_sensor;
    const Eigen::Isometry3d T_session_graph =
        old[stretches_[anchor].first_scan] * poses_[anchor].inverse();
    Poses poses;
    for (size_t i = 0; i < stretches_.size(); ++i) {
      for (size_t scan = stretches_[i].first_scan; scan < stretches_[i].end_scan; ++scan) {
        poses.push_back(T_session_graph * poses_[i] *
                        (old[stretches_[i].first_scan].inverse() * old[scan]));
      }
    }
    return poses;
  }

 private:
  Eigen::Isometry3d Given(size_t from, size_t to) const {
    return given_[from].inverse() * given_[to];
  }

  void Keep(size_t from, size_t to, const std::optional<PoseFix>& fix) {
    if (fix) links_.push_back({from, {to, fix->pose, fix->evidence}});
  }

  std::optional<size_t> NearestEarlier(size_t to, double path_m) const {
    const auto middle_m = [&](size_t i) {
      return Eigen::Vector3d(poses_[i] * stretches_[i].middle_m);
    };
    std::optional<size_t> nearest;
    double nearest_m = sampled_.range_m();
    for (size_t from = to; from-- > 0;) {
      path_m -= (middle_m(from + 1) - middle_m(from)).norm();
      const double distance_m = (middle_m(to) - middle_m(from)).norm();
      if (path_m > 0 || from + 1 == to || distance_m >= nearest_m) continue;
      nearest = from;
      nearest_m = distance_m;
    }
    return nearest;
  }

  const SampledSession& sampled_;
  std::vector<Stretch> stretches_;
  Poses given_;  // Of each stretch, about the session's first scan.
  Poses poses_;
  std::vector<PoseLink> links_;
};

}  // namespace

Status CloseLoops(SampledSession& sampled, bool has_site, Progress& progress) {
  if (sampled.samples.size() < 3 || !sampled.views.has_rays()) return {};
  progress.BeginStage("align");
  REVISIT_ASSIGN(const SelfFit before, MeasureSelfFit(sampled, sampled.T_session_sensor, progress));
  if (before.conflict < (has_site ? kHarmlessConflictOnSite : kHarmlessConflict)) return {};

  REVISIT_ASSIGN(std::vector<Stretch> stretches, CutIntoStretches(sampled, progress));
  if (stretches.size() < 2) return {};
  StretchGraph graph(sampled, std::move(stretches));
  REVISIT_TRY(graph.LinkNeighbours(progress));
  for (const double path_m : {0.0, kLoopRanges * sampled.range_m()}) {
    REVISIT_TRY(graph.LinkReturns(path_m, progress));
    graph.Solve();
  }

  Poses mended = graph.ScanPoses();
  REVISIT_ASSIGN(const SelfFit after, MeasureSelfFit(sampled, mended, progress));
  if (after.conflict < 0.6 * before.conflict && after.agreeing > before.agreeing)
    sampled.T_session_sensor = std::move(mended);
  return {};
}

}  // namespace revisit
