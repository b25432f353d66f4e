#include "algorithms/detectors/ndt/judged_points.h"

#include <fmt/format.h>

#include "algorithms/detectors/ndt/model_layer.h"
#include "algorithms/geometry/clusters.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/layers/surface/surface_layer.h"
#include "algorithms/layers/views/session_views.h"
#include "algorithms/layers/views/votes.h"
#include "algorithms/pipeline/record_bytes.h"

namespace revisit::ndt {
namespace {

// What the witness's rays say of some of the points. Nothing if it is a survey.
Result<std::optional<std::vector<Votes>>> AskRays(Session& witness, const JudgedPoints& judged,
                                                  const Indices& asked, Progress& progress) {
  REVISIT_ASSIGN(const SessionViews* const views, SessionViews::Of(witness));
  if (!views->has_rays()) return std::optional<std::vector<Votes>>();
  REVISIT_ASSIGN(const Surface summary,
                 LoadSurface(
                     witness, judged.origin_m, [](const auto&) { return false; }, progress));
  std::vector<Query> queries;
  for (const uint32_t i : asked)
    queries.push_back({judged.points.points_m[i], judged.points.sigmas_m[i]});
  REVISIT_ASSIGN(std::vector<Votes> votes,
                 CastVotes(witness, judged.origin_m, queries,
                           {1.5f * summary.cell_m, 2.5f, summary.noise}, progress));
  return std::optional(std::move(votes));
}

}  // namespace

Result<JudgedPoints> JudgePoints(Session& own, Session& other, const Options& options,
                                 Progress& progress) {
  REVISIT_ASSIGN(const Model model, LoadModel(other, options, progress));
  JudgedPoints judged{.origin_m = other.alignment->T_site_sensor.front().translation()};
  REVISIT_ASSIGN(judged.points, LoadColouredPoints(own, judged.origin_m, options, progress));
  progress.BeginStage("judge");
  REVISIT_ASSIGN(judged.differences, MeasureDifferences(judged.points, model, options, progress));
  const double limit = Square(options.threshold_sigmas);
  for (const Difference& difference : judged.differences) {
    judged.labels.push_back(difference.spatial > limit  ? Label::kNewShape
                            : difference.colour > limit ? Label::kNewColour
                                                        : Label::kSame);
  }
  const auto new_shapes = [&] {
    return IndicesWhere(judged.labels.size(),
                        [&](uint32_t i) { return judged.labels[i] == Label::kNewShape; });
  };

  // A survey has no rays to say where it looked, so all that it lacks counts, as in the paper.
  Indices asked = new_shapes();
  REVISIT_ASSIGN(const auto theirs, AskRays(other, judged, asked, progress));
  for (size_t i = 0; theirs && i < asked.size(); ++i) {
    const Votes& votes = (*theirs)[i];
    if (!votes.empty_space())
      judged.labels[asked[i]] = votes.judged() ? Label::kSame : Label::kUnjudged;
  }
  if (!options.drop_passers_by) return judged;
  asked = new_shapes();
  REVISIT_ASSIGN(const auto ours, AskRays(own, judged, asked, progress));
  for (size_t i = 0; ours && i < asked.size(); ++i) {
    if (4 * (*ours)[i].passed > (*ours)[i].ended) judged.labels[asked[i]] = Label::kPassingBy;
  }
  return judged;
}

std::string ProbabilityPly(const JudgedPoints& judged, const Options& options) {
  std::string vertices;
  size_t count = 0;
  for (size_t i = 0; i < judged.labels.size(); ++i) {
    const Label label = judged.labels[i];
    if (label == Label::kUnjudged || label == Label::kPassingBy ||
        (label == Label::kSame && i % 4 != 0))
      continue;
    const Eigen::Vector3d point_m = judged.origin_m + judged.points.points_m[i].cast<double>();
    const float spatial = DifferenceProbability(judged.differences[i].spatial, options);
    const float colour = DifferenceProbability(judged.differences[i].colour, options);
    const std::array<float, 3> probabilities = {spatial, colour, 1 - (1 - spatial) * (1 - colour)};
    vertices += ToRecord<double>({point_m.data(), 3}) + ToRecord<float>(probabilities);
    ++count;
  }
  return fmt::format(
             "ply\nformat binary_little_endian 1.0\nelement vertex {}\n"
             "property double x\nproperty double y\nproperty double z\n"
             "property float spatial\nproperty float colour\nproperty float combined\nend_header\n",
             count) +
         vertices;
}

}  // namespace revisit::ndt
