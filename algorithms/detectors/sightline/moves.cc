#include "algorithms/detectors/sightline/moves.h"

#include <numbers>

#include "algorithms/detectors/sightline/appearance.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit::sightline {
namespace {

constexpr int kHeadings = 12;
constexpr int kFitsPerPair =
    3;  // A box fits several ways, and only free space tells which is right.
constexpr size_t kSearchPoints = 40;

// How far two sightings of one object may differ in each respect, if they agree in all others.
struct Tolerances {
  float width_cells;
  float height_cells;
  float contradicted;
  float disagreement;
};

// Colour tells most objects apart, so with it one that was seen only in part gets more room.
constexpr Tolerances kWithColour = {14, 7, 0.3f, 1};
constexpr Tolerances kShapeOnly = {1.5f, 0.48f, 0.08f, 0.55f};

// One way in which a removed object may have become an added one.
struct Hypothesis {
  uint32_t removed;
  uint32_t added;
  Eigen::Isometry3f T_after_before;
  float agreement = 0;     // The share of the two surfaces that coincide.
  float contradicted = 0;  // The share of either that lands where rays passed.
  float cost = 0;          // At most 1 for a believable move.
};

// The part of a pair's cost that needs no fitting.
float Unlikeness(const Appearance& a, const Appearance& b, const Tolerances& tolerances,
                 float cell_m) {
  constexpr float kUnknownHeight = 0.3f;
  float unlikeness =
      Square((a.outline.width_m - b.outline.width_m) / cell_m / tolerances.width_cells);
  if (a.support_m && b.support_m) {
    const float taller_m = (a.outline.top_m - *a.support_m) - (b.outline.top_m - *b.support_m);
    unlikeness += Square(taller_m / cell_m / tolerances.height_cells);
  } else {
    unlikeness += kUnknownHeight;
  }
  if (a.chroma && b.chroma) unlikeness += Square((*a.chroma - *b.chroma).norm() / kSameChroma);
  return unlikeness;
}

std::vector<Hypothesis> FitPair(const Appearance& from, const Appearance& to, const Scale& scale) {
  const std::vector<Eigen::Vector3f> few_m = EvenSample(from.sample_m, kSearchPoints);
  Eigen::Vector3f landing_m = to.middle_m;
  landing_m += scale.up *
               (to.outline.top_m - from.outline.top_m - scale.up.dot(to.middle_m - from.middle_m));
  std::vector<Hypothesis> fits(kHeadings);
  for (int heading = 0; heading < kHeadings; ++heading) {
    const Eigen::Isometry3f guess =
        Eigen::Translation3f(landing_m) *
        Eigen::AngleAxisf(2 * std::numbers::pi_v<float> * heading / kHeadings, scale.up) *
        Eigen::Translation3f(-from.middle_m);
    Hypothesis& fit = fits[heading];
    fit.T_after_before =
        to.target.Refine(few_m, guess, std::max(3 * scale.cell_m, to.outline.width_m / 4), 4);
    fit.agreement = to.target.Agreement(few_m, fit.T_after_before);
  }
  std::ranges::stable_sort(fits, std::greater{}, &Hypothesis::agreement);
  fits.resize(kFitsPerPair);
  for (Hypothesis& fit : fits) {
    fit.T_after_before = to.target.Refine(from.sample_m, fit.T_after_before, 2 * scale.cell_m, 4);
    fit.agreement = (to.target.Agreement(from.sample_m, fit.T_after_before) +
                     from.target.Agreement(to.sample_m, fit.T_after_before.inverse())) /
                    2;
  }
  return fits;
}

// Carries each hypothesis's object into the witness's session, and asks its rays.
Status CheckFreeSpace(const Side& witness, const std::vector<Appearance>& carried, bool forwards,
                      std::vector<Hypothesis>& hypotheses, Progress& progress) {
  constexpr size_t kCheckedPoints = 120;
  std::vector<Query> queries;
  std::vector<size_t> ends;
  for (const Hypothesis& one : hypotheses) {
    const Eigen::Isometry3f motion = forwards ? one.T_after_before : one.T_after_before.inverse();
    const Appearance& object = carried[forwards ? one.removed : one.added];
    for (const Eigen::Vector3f& point_m : EvenSample(object.sample_m, kCheckedPoints)) {
      queries.push_back({motion * point_m, object.sigma_m});
    }
    ends.push_back(queries.size());
  }
  const Margin tight = {witness.scale.cell_m / 2, 1, witness.surface.noise};
  REVISIT_ASSIGN(const std::vector<Votes> votes, witness.Ask(queries, tight, progress));
  for (size_t i = 0, first = 0; i < hypotheses.size(); first = ends[i++]) {
    const auto empty = std::count_if(votes.begin() + first, votes.begin() + ends[i],
                                     [](const Votes& one) { return one.passed > one.ended; });
    hypotheses[i].contradicted =
        std::max(hypotheses[i].contradicted, static_cast<float>(empty) / (ends[i] - first));
  }
  return {};
}

Result<std::vector<Appearance>> AppearancesOf(const Side& own, const Side& other,
                                              const std::vector<Object>& objects,
                                              Progress& progress) {
  std::vector<Appearance> appearances;
  for (const Object& object : objects)
    appearances.push_back(AppearanceOf(own, other, object.surfels));
  if (own.surface.has_colour && other.surface.has_colour) return appearances;
  REVISIT_ASSIGN(const std::vector<Outline> outlines, MeasureOutlines(own, objects, progress));
  for (size_t i = 0; i < objects.size(); ++i) appearances[i].outline = outlines[i];
  return appearances;
}

Result<std::vector<Hypothesis>> WeighPairs(const Side& before, const Side& after,
                                           const ChangedObjects& changed, Progress& progress) {
  REVISIT_ASSIGN(const auto from, AppearancesOf(before, after, changed.removed, progress));
  REVISIT_ASSIGN(const auto to, AppearancesOf(after, before, changed.added, progress));
  const bool coloured = before.surface.has_colour && after.surface.has_colour;
  const Tolerances& tolerances = coloured ? kWithColour : kShapeOnly;
  std::vector<Hypothesis> hypotheses;
  REVISIT_TRY(ParallelThenInOrder(from.size() * to.size(), progress, [&](size_t pair) {
    const uint32_t removed = pair / to.size();
    const uint32_t added = pair % to.size();
    const float unlikeness = Unlikeness(from[removed], to[added], tolerances, before.scale.cell_m);
    std::vector<Hypothesis> fits;
    if (unlikeness <= 1) fits = FitPair(from[removed], to[added], before.scale);
    std::erase_if(fits, [](const Hypothesis& fit) { return fit.agreement < 0.3f; });
    for (Hypothesis& fit : fits) {
      fit.removed = removed;
      fit.added = added;
      fit.cost = unlikeness;
    }
    return OrderedStep(
        [&, fits] { hypotheses.insert(hypotheses.end(), fits.begin(), fits.end()); });
  }));
  REVISIT_TRY(CheckFreeSpace(after, from, true, hypotheses, progress));
  REVISIT_TRY(CheckFreeSpace(before, to, false, hypotheses, progress));
  for (Hypothesis& one : hypotheses) {
    one.cost += Square(one.contradicted / tolerances.contradicted) +
                Square((1 - one.agreement) / tolerances.disagreement);
  }
  return hypotheses;
}

}  // namespace

Status PairMoves(const Side& before, const Side& after, ChangedObjects& changed,
                 Progress& progress) {
  constexpr float kClearLead = 0.4f;
  if (changed.removed.empty() || changed.added.empty()) return {};
  REVISIT_ASSIGN(std::vector<Hypothesis> hypotheses, WeighPairs(before, after, changed, progress));
  std::ranges::stable_sort(hypotheses, {}, &Hypothesis::cost);

  // An object that is paired, or found to have a look-alike, is settled.
  std::vector<bool> settled_removed(changed.removed.size());
  std::vector<bool> settled_added(changed.added.size());
  const auto open = [&](const Hypothesis& one) {
    return !settled_removed[one.removed] && !settled_added[one.added];
  };
  for (const Hypothesis& best : hypotheses) {
    if (best.cost > 1 || !open(best)) continue;
    std::vector<Hypothesis> rivals;
    std::ranges::copy_if(hypotheses, std::back_inserter(rivals), [&](const Hypothesis& one) {
      return (one.removed == best.removed) != (one.added == best.added) && open(one) &&
             one.cost < best.cost + kClearLead;
    });
    if (rivals.empty()) {
      changed.moved.push_back({std::exchange(changed.removed[best.removed], {}),
                               std::exchange(changed.added[best.added], {}), best.T_after_before});
    }
    rivals.push_back(best);
    for (const Hypothesis& one : rivals)
      settled_removed[one.removed] = settled_added[one.added] = true;
  }
  changed.DropEmptied();
  return {};
}

}  // namespace revisit::sightline
