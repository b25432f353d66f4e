#include "algorithms/detectors/sightline/side.h"

#include <tbb/parallel_invoke.h>

#include "algorithms/detectors/sightline/surveys/survey_witness.h"
#include "algorithms/layers/surface/surface_layer.h"
#include "algorithms/layers/views/session_views.h"

namespace revisit::sightline {
namespace {

RegionFilter ReachOf(const Session& session, const SessionViews& views,
                     const Eigen::Vector3d& origin_m) {
  return [&](const Eigen::AlignedBox3f& tile) {
    const std::vector<Eigen::Isometry3d>& poses = session.alignment->T_site_sensor;
    for (size_t scan = 0; scan < poses.size(); ++scan) {
      const Eigen::Vector3f position_m = (poses[scan].translation() - origin_m).cast<float>();
      if (tile.exteriorDistance(position_m) <= views.WorkingRangeM(scan)) return true;
    }
    return false;
  };
}

}  // namespace

std::vector<Query> Side::QueriesAt(const Indices& surfels) const {
  std::vector<Query> queries;
  queries.reserve(surfels.size());
  for (const uint32_t surfel : surfels) {
    queries.push_back(
        {PointM(surfel), surface.noise.SigmaM(surface.surfels[surfel].nearest_range_m)});
  }
  return queries;
}

Margin Side::margin(float widening) const {
  return {.floor_m = scale.margin_factor * widening * scale.cell_m,
          .sigmas = scale.margin_factor * (1 + widening),
          .scan_noise = surface.noise};
}

float Side::LevelOfDetectionM(uint32_t surfel) const {
  const float range_m = surface.surfels[surfel].nearest_range_m;
  return margin().RadiusM(surface.noise.SigmaM(range_m), range_m);
}

Result<std::vector<Votes>> Side::Ask(std::span<const Query> queries, const Margin& within,
                                     Progress& progress) const {
  if (!has_rays) return AskSurvey(*this, queries, within, progress);
  return CastVotes(session, surface.origin_m, queries, within, progress);
}

Result<Sides> LoadSides(Session& before, Session& after, float margin_factor, Progress& progress) {
  const Eigen::Vector3d origin_m = after.alignment->T_site_sensor.front().translation();
  REVISIT_ASSIGN(const SessionViews* const old_views, SessionViews::Of(before));
  REVISIT_ASSIGN(const SessionViews* const new_views, SessionViews::Of(after));
  REVISIT_ASSIGN(Surface old_surface,
                 LoadSurface(before, origin_m, ReachOf(after, *new_views, origin_m), progress));
  REVISIT_ASSIGN(Surface new_surface,
                 LoadSurface(after, origin_m, ReachOf(before, *old_views, origin_m), progress));
  const Scale scale = {.cell_m = std::max(old_surface.cell_m, new_surface.cell_m),
                       .up = before.alignment->up.cast<float>(),
                       .margin_factor = margin_factor};

  progress.BeginStage("index");
  std::optional<PointIndex> old_index;
  std::optional<PointIndex> new_index;
  tbb::parallel_invoke([&] { old_index.emplace(old_surface.points_m, 3 * scale.cell_m); },
                       [&] { new_index.emplace(new_surface.points_m, 3 * scale.cell_m); });
  Sides sides = {
      {before, old_views->has_rays(), scale, std::move(old_surface), *std::move(old_index)},
      {after, new_views->has_rays(), scale, std::move(new_surface), *std::move(new_index)}};
  const auto lacks_ground = [&](const Side& side) {
    return !side.has_rays && LacksGround(side.surface, scale.up);
  };
  if (lacks_ground(sides.before) && lacks_ground(sides.after)) {
    for (Side* const side : {&sides.before, &sides.after})
      side->cover.emplace(side->surface, scale.up, scale.cell_m);
  }
  return sides;
}

}  // namespace revisit::sightline
