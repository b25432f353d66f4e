#include "algorithms/detectors/posterior/posterior.h"

#include <fmt/format.h>

#include "algorithms/detectors/posterior/flip_clusters.h"
#include "algorithms/layers/volume/overlap.h"
#include "algorithms/pipeline/changed_points.h"

namespace revisit::posterior {
namespace {

Overlap OverlapOf(const History& history, Period VoxelHistory::*own, Period VoxelHistory::*other) {
  constexpr float kSolidOpacity = 0.2f;
  Overlap overlap;
  for (const VoxelHistory& voxel : history.voxels.values()) {
    if ((voxel.*own).counts.opacity() < kSolidOpacity) continue;
    const Period& there = voxel.*other;
    if (there.counts.passes == 0) {
      overlap.unjudged_m.push_back(voxel.point_m);
    } else {
      ++(there.counts.hits == 0 && there.surrounded ? overlap.contradicted : overlap.shared);
    }
  }
  return overlap;
}

Change ChangeOfCluster(const FlipCluster& cluster, const History& history,
                       std::span<Session* const> sessions) {
  Change change = ChangeFromPoints(
      cluster.kind, ToSiteFrame(cluster.points_m, history.lattice.origin_m), cluster.confidence);
  const Epoch& before = history.epochs[cluster.before];
  const Epoch& after = history.epochs[cluster.after];
  if (sessions.size() > 2 || before.scan >= 0) {
    change.between = {sessions[before.session]->name, sessions[after.session]->name};
  }
  change.details["voxel_m"] = fmt::to_string(history.lattice.voxel_m);
  if (before.scan >= 0) {
    change.details["before_scan"] = fmt::to_string(before.scan);
    change.details["after_scan"] = fmt::to_string(after.scan);
  }
  return change;
}

class PosteriorDetector : public Detector {
 public:
  std::vector<Option> Declare() override { return options_.Declare(); }
  void UsePaperValues() override { options_ = PosteriorOptions::OfPaper(); }

  Result<ChangeSet> Compare(Session& before, Session& after, Progress& progress) const override {
    return CompareRun(std::array{&before, &after}, progress);
  }

  Result<ChangeSet> CompareRun(std::span<Session* const> sessions,
                               Progress& progress) const override {
    REVISIT_ASSIGN(const History history, TraceHistory(sessions, options_, progress));
    constexpr auto kFirst = &VoxelHistory::in_first_session;
    constexpr auto kLater = &VoxelHistory::in_later_sessions;
    ChangeSet result;
    REVISIT_TRY(DescribeOverlap(*sessions.front(), OverlapOf(history, kFirst, kLater),
                                *sessions.back(), OverlapOf(history, kLater, kFirst),
                                history.lattice, result));

    progress.BeginStage("segment");
    REVISIT_ASSIGN(const std::vector<Flip> flips, FindFlips(history, sessions, options_, progress));
    for (const FlipCluster& cluster : ClusterFlips(history, flips, options_)) {
      result.changes.push_back(ChangeOfCluster(cluster, history, sessions));
    }
    return result;
  }

 private:
  PosteriorOptions options_;
};

}  // namespace

std::unique_ptr<Detector> MakeDetector() { return std::make_unique<PosteriorDetector>(); }

}  // namespace revisit::posterior
