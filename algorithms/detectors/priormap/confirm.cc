#include "algorithms/detectors/priormap/confirm.h"

#include <algorithm>

#include "algorithms/detectors/priormap/survey_reach.h"
#include "algorithms/pipeline/changed_points.h"

namespace revisit::priormap {
namespace {

constexpr float kLinkSpacings = 3.5f;
constexpr float kFringeSpacings = 3;      // How far a change reaches beyond its confirmed points.
constexpr float kStandingThresholds = 2;  // The lowest candidates are one threshold up.

struct Support {
  bool confirmed = true;
  bool anchored = true;  // A survey may lack a ceiling or a treetop, but not what stands on it.
  bool passing_by = false;
  bool near_core = false;
};

Margin MarginOf(const Cloud& witness, float spacing_m) { return {spacing_m, 2, witness.noise}; }

Result<std::vector<Support>> FindSupport(const std::vector<Candidate>& candidates,
                                         const Indices& points, Cloud& own, Cloud& other,
                                         const Clouds& clouds, Progress& progress) {
  std::vector<Support> support(points.size());
  std::vector<Query> queries = own.QueriesAt(points);
  if (other.has_rays) {
    REVISIT_ASSIGN(const auto votes, CastVotes(other.session, clouds.origin_m, queries,
                                               MarginOf(other, clouds.spacing_m), progress));
    for (size_t i = 0; i < votes.size(); ++i) support[i].confirmed = votes[i].empty_space();
  } else {
    const SurveyReach reach(other.points_m, clouds.up, clouds.spacing_m);
    for (size_t i = 0; i < queries.size(); ++i) {
      const float height_m = reach.HeightAboveM(queries[i].point_m).value_or(INFINITY);
      support[i] = {std::isfinite(height_m),
                    height_m < kStandingThresholds * candidates[i].threshold_m};
    }
  }
  if (!own.has_rays) return support;
  for (Query& query : queries) query.sigma_m = 0;  // Each scan answers for its own noise.
  REVISIT_ASSIGN(const auto votes, CastVotes(own.session, clouds.origin_m, queries,
                                             MarginOf(own, clouds.spacing_m), progress));
  for (size_t i = 0; i < votes.size(); ++i) {
    if (votes[i].passed > votes[i].ended) support[i] = {false, false, true};
  }
  return support;
}

// The sky is above a thing's core. Lower down, a pixel without depth shows ground that would not
// match.
std::vector<Eigen::Vector3f> Trimmed(const std::vector<Eigen::Vector3f>& points_m,
                                     const std::vector<Support>& support,
                                     const Eigen::Vector3f& up) {
  float lowest_m = INFINITY;
  for (size_t i = 0; i < points_m.size(); ++i) {
    if (support[i].confirmed) lowest_m = std::min(lowest_m, up.dot(points_m[i]));
  }
  return Select(points_m, IndicesWhere(points_m.size(), [&](uint32_t i) {
                  return !support[i].passing_by &&
                         (support[i].near_core || up.dot(points_m[i]) > lowest_m);
                }));
}

}  // namespace

Result<std::vector<Change>> ToChanges(ChangeKind kind, const std::vector<Candidate>& candidates,
                                      Clouds& clouds, const Options& options, Progress& progress) {
  Cloud& own = kind == ChangeKind::kAdded ? clouds.global : clouds.prior;
  Cloud& other = kind == ChangeKind::kAdded ? clouds.prior : clouds.global;
  Indices points;
  for (const Candidate& candidate : candidates) points.push_back(candidate.point);
  const std::vector<Eigen::Vector3f> points_m = Select(own.points_m, points);
  std::vector<Support> support(points.size());
  if (options.confirm) {
    REVISIT_ASSIGN(support, FindSupport(candidates, points, own, other, clouds, progress));
  }

  const float fringe_m = kFringeSpacings * clouds.spacing_m;
  const PointIndex core(
      Select(points_m,
             IndicesWhere(points.size(), [&](uint32_t i) { return support[i].confirmed; })),
      fringe_m);
  const Indices kept = IndicesWhere(points.size(), [&](uint32_t i) {
    support[i].near_core = core.AnyWithin(points_m[i], fringe_m);
    return support[i].near_core || (candidates[i].against_sky && !support[i].passing_by);
  });

  std::vector<Change> changes;
  for (const Indices& cluster :
       ClusterPoints(Select(points_m, kept), kLinkSpacings * clouds.spacing_m)) {
    const Indices members = Select(kept, cluster);
    const std::vector<Support> of_members = Select(support, members);
    const double confirmed = std::ranges::count(of_members, true, &Support::confirmed);
    // Someone walking past, or a thin thing that rays mostly miss, leaves scraps that none saw
    // through.
    const double passing = std::ranges::count(of_members, true, &Support::passing_by);
    if (confirmed - passing < options.min_changed_points ||
        std::ranges::none_of(of_members, &Support::anchored)) {
      continue;
    }
    changes.push_back(ChangeFromPoints(
        kind,
        ToSiteFrame(Trimmed(Select(points_m, members), of_members, clouds.up), clouds.origin_m),
        confirmed / (confirmed + passing + options.min_changed_points)));
  }
  return changes;
}

}  // namespace revisit::priormap
