#include "algorithms/detectors/sightline/sightline.h"

#include "algorithms/detectors/sightline/close_up.h"
#include "algorithms/detectors/sightline/coverage.h"
#include "algorithms/detectors/sightline/moves.h"
#include "algorithms/detectors/sightline/nudges.h"
#include "algorithms/detectors/sightline/recolor.h"
#include "algorithms/detectors/sightline/surveys/ground_changes.h"

namespace revisit::sightline {
namespace {

class SightlineDetector : public Detector {
 public:
  std::vector<Option> Declare() override {
    return {
        {.name = "min_confidence",
         .field = &min_confidence_,
         .min = 0.01,
         .max = 0.99,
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

  Result<ChangeSet> Compare(Session& earlier, Session& later, Progress& progress) const override {
    REVISIT_ASSIGN(Sides sides, LoadSides(earlier, later, margin_factor_, progress));
    Side& before = sides.before;
    Side& after = sides.after;

    progress.BeginStage("judge");
    REVISIT_ASSIGN(const Evidence of_before, GatherEvidence(before, after, progress));
    REVISIT_ASSIGN(const Evidence of_after, GatherEvidence(after, before, progress));
    ChangeSet result;
    REVISIT_TRY(DescribeCoverage(before, of_before, after, of_after, result));

    progress.BeginStage("segment");
    ChangedObjects changed;
    REVISIT_ASSIGN(changed.removed,
                   FindObjects(before, after, of_before, min_confidence_, progress));
    REVISIT_ASSIGN(changed.added, FindObjects(after, before, of_after, min_confidence_, progress));
    if (before.surface.has_colour && after.surface.has_colour) {
      progress.BeginStage("colour");
      MatchLighting(before, after, of_after);
      if (colour_) {
        changed.recolored =
            FindRecolored(before, of_before, after, of_after, min_confidence_, result.warnings);
      }
    }
    if (moves_) {
      progress.BeginStage("pair");
      REVISIT_TRY(FindNudges(sides, of_before, of_after, changed, progress));
      REVISIT_TRY(PairMoves(before, after, changed, progress));
    }
    result.changes = ToChanges(changed, sides);
    if (!before.has_rays && !after.has_rays && !before.cover)
      REVISIT_TRY(AddGroundChanges(sides, min_confidence_, result, progress));
    REVISIT_ASSIGN(std::vector<Change> small, CompareCloseUp(earlier, later, progress));
    AddSmallChanges(std::move(small), before.scale.cell_m, result.changes);
    return result;
  }

 private:
  Result<std::vector<Change>> CompareCloseUp(Session& earlier, Session& later,
                                             Progress& progress) const {
    constexpr double kLeastCloseUpConfidence = 0.8;  // It is a second chance at a false alarm.
    REVISIT_ASSIGN(std::optional<Session> near_earlier, CloseUpOf(earlier));
    REVISIT_ASSIGN(std::optional<Session> near_later, CloseUpOf(later));
    if (!near_earlier || !near_later) return std::vector<Change>();
    REVISIT_ASSIGN(const Sides sides,
                   LoadSides(*near_earlier, *near_later, margin_factor_, progress));
    progress.BeginStage("judge");
    const auto find = [&](const Side& own, const Side& other) -> Result<std::vector<Object>> {
      REVISIT_ASSIGN(const Evidence evidence, GatherEvidence(own, other, progress));
      return FindObjects(own, other, evidence, std::max(min_confidence_, kLeastCloseUpConfidence),
                         progress);
    };
    ChangedObjects changed;
    REVISIT_ASSIGN(changed.removed, find(sides.before, sides.after));
    REVISIT_ASSIGN(changed.added, find(sides.after, sides.before));
    return ToChanges(changed, sides);
  }

  double min_confidence_ = 0.5;
  double margin_factor_ = 1;
  bool colour_ = true;
  bool moves_ = true;
};

}  // namespace

std::unique_ptr<Detector> MakeDetector() { return std::make_unique<SightlineDetector>(); }

}  // namespace revisit::sightline
