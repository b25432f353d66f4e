#include "algorithms/detectors/sightline/sightline.h"

#include "algorithms/detectors/sightline/coverage.h"
#include "algorithms/detectors/sightline/moves.h"
#include "algorithms/detectors/sightline/recolor.h"
#include "algorithms/pipeline/changed_points.h"
#include "algorithms/surface/surface_layer.h"

namespace revisit::sightline {
namespace {

Change ChangeOf(ChangeKind kind, const Side& side, const Object& object) {
  Change change = ChangeFromPoints(
      kind, ToSiteFrame(Select(side.surface.points_m, object.surfels), side.surface.origin_m),
      object.confidence);
  change.details = object.details;
  return change;
}

Change ChangeOf(const Move& move, const Side& before, const Side& after) {
  Change change = ChangeOf(ChangeKind::kMoved, after, move.after);
  change.before_points_m = ChangeOf(ChangeKind::kRemoved, before, move.before).before_points_m;
  change.confidence = std::max(move.before.confidence, move.after.confidence);
  const Eigen::Translation3d T_site_local(after.surface.origin_m);
  Eigen::Isometry3d motion = move.T_after_before.cast<double>();
  motion.linear() = Eigen::Quaterniond(motion.linear()).normalized().matrix();
  change.T_after_before = T_site_local * motion * T_site_local.inverse();
  return change;
}

class SightlineDetector : public Detector {
 public:
  std::vector<Option> Declare() override {
    return {
        {.name = "min_confidence",
         .field = &min_confidence_,
         .min = 0.01,
         .max = 1,
         .meaning = "Changes that are less sure than this are left out."},
        {.name = "margin_factor",
         .field = &margin_factor_,
         .min = 0.3,
         .max = 10,
         .meaning = "Scales the measured distance within which two surfaces count as one."},
        {.name = "colour", .field = &colour_, .meaning = "Report recolored surfaces."},
        {.name = "moves", .field = &moves_, .meaning = "Pair removed and added objects as moves."},
    };
  }

  Result<ChangeSet> Compare(Visit& earlier, Visit& later, Progress& progress) const override {
    const Eigen::Vector3d origin_m = later.alignment->T_site_sensor.front().translation();
    REVISIT_ASSIGN(Surface new_surface, LoadSurface(later, origin_m, nullptr, progress));
    REVISIT_ASSIGN(Surface old_surface, LoadSurface(earlier, origin_m, nullptr, progress));
    const Scale scale = {.cell_m = std::max(old_surface.cell_m, new_surface.cell_m),
                         .up = earlier.alignment->up.cast<float>(),
                         .margin_factor = static_cast<float>(margin_factor_)};

    progress.BeginStage("judge");
    const Side before(earlier, std::move(old_surface), scale);
    Side after(later, std::move(new_surface), scale);
    REVISIT_ASSIGN(const Evidence of_before, GatherEvidence(before, after, progress));
    REVISIT_ASSIGN(const Evidence of_after, GatherEvidence(after, before, progress));
    REVISIT_TRY(CheckComparable(before, of_before, after, of_after));

    ChangeSet result;
    DescribeCoverage(before, of_before, after, of_after, result);

    progress.BeginStage("segment");
    Findings findings;
    REVISIT_ASSIGN(findings.removed,
                   FindObjects(before, after, of_before, min_confidence_, progress));
    REVISIT_ASSIGN(findings.added, FindObjects(after, before, of_after, min_confidence_, progress));
    std::vector<Object> recolored;
    if (before.surface.has_colour && after.surface.has_colour) {
      progress.BeginStage("colour");
      MatchLighting(before, after, of_after);
      if (colour_) recolored = FindRecolored(before, of_before, after, of_after, min_confidence_);
    }
    if (moves_) {
      progress.BeginStage("pair");
      REVISIT_TRY(PairMoves(before, after, findings, progress));
    }

    for (const Object& object : findings.removed)
      result.changes.push_back(ChangeOf(ChangeKind::kRemoved, before, object));
    for (const Object& object : findings.added)
      result.changes.push_back(ChangeOf(ChangeKind::kAdded, after, object));
    for (const Object& object : recolored)
      result.changes.push_back(ChangeOf(ChangeKind::kRecolored, after, object));
    for (const Move& move : findings.moved) result.changes.push_back(ChangeOf(move, before, after));
    return result;
  }

 private:
  double min_confidence_ = 0.5;
  double margin_factor_ = 1;
  bool colour_ = true;
  bool moves_ = true;
};

}  // namespace

std::unique_ptr<Detector> MakeDetector() { return std::make_unique<SightlineDetector>(); }

}  // namespace revisit::sightline
