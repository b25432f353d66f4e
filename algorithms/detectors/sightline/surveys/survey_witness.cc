#include "algorithms/detectors/sightline/surveys/survey_witness.h"

#include <algorithm>

#include "algorithms/geometry/upright.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit::sightline {
namespace {

constexpr float kColumnCells = 2;  // The radius of the column that is searched.
constexpr float kDeepestCells = 60;
constexpr float kStandingCells = 4;
constexpr uint32_t kSurveyVotes = 3;  // A survey is merged from many scans, and speaks for several.

// Whether the first surface below the point lies on all sides of the plumb line. Beside a wall or
// a cupboard it lies on one side only.
bool HasGroundBeneath(const Side& survey, const Eigen::Vector3f& point_m, float deepest_cells) {
  const Eigen::Vector3f& up = survey.scale.up;
  const Eigen::Matrix3f axes = UprightAxes(up);
  const float cell_m = survey.scale.cell_m;
  int quadrants = 0;
  int steps_on_ground = 0;
  for (int depth = 1; depth <= deepest_cells && steps_on_ground < 3; ++depth) {
    const Eigen::Vector3f below_m = point_m - depth * cell_m * up;
    survey.index.ForEachWithin(below_m, kColumnCells * cell_m, [&](uint32_t surfel, float) {
      const Eigen::Vector3f offset_m = axes * (survey.PointM(surfel) - below_m);
      quadrants |= 1 << ((offset_m.x() > 0) + 2 * (offset_m.y() > 0));
    });
    steps_on_ground += quadrants != 0;
  }
  return quadrants == 0b1111;
}

}  // namespace

Result<std::vector<Votes>> AskSurvey(const Side& survey, std::span<const Query> queries,
                                     const Margin& margin, const Progress& progress) {
  std::vector<Votes> votes(queries.size());
  REVISIT_TRY(ParallelForEach(queries.size(), progress, [&](size_t i) {
    if (survey.index.AnyWithin(queries[i].point_m, margin.RadiusM(queries[i].sigma_m, 0))) {
      votes[i].ended = kSurveyVotes;
    } else if (survey.cover ? survey.cover->BaseAround(queries[i].point_m).has_value()
                            : HasGroundBeneath(survey, queries[i].point_m, kDeepestCells)) {
      votes[i].passed = kSurveyVotes;
    }
  }));
  return votes;
}

bool StandsOnSurvey(const Side& survey, std::span<const Query> object) {
  return std::ranges::any_of(object, [&](const Query& query) {
    if (!survey.cover) return HasGroundBeneath(survey, query.point_m, kStandingCells);
    const std::optional<float> base_m = survey.cover->BaseAround(query.point_m);
    return base_m &&
           survey.scale.up.dot(query.point_m) < *base_m + 2 * kStandingCells * survey.scale.cell_m;
  });
}

}  // namespace revisit::sightline
