#include "algorithms/detectors/sightline/doubts/sightings.h"

#include "algorithms/detectors/sightline/upright_fit.h"
#include "algorithms/geometry/even_sample.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/layers/surface/fuse_surface.h"
#include "algorithms/layers/views/session_views.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit::sightline {
namespace {

constexpr size_t kSightedPoints = 24;
constexpr float kFartherLook = 3;  // Times the nearest.

using NumberedSighting = std::pair<size_t, Sighting>;  // With its object's number.

Result<std::vector<NumberedSighting>> SightingsByScan(const Side& own, SessionViews& views,
                                                      uint32_t scan,
                                                      const std::vector<SightedObject>& objects) {
  const Eigen::Isometry3f pose =
      AboutOrigin(own.session.alignment->T_site_sensor[scan], own.surface.origin_m);
  const Eigen::Isometry3f T_sensor_local = pose.inverse();
  std::shared_ptr<const ScanView> view;
  std::vector<NumberedSighting> found;
  for (size_t number = 0; number < objects.size(); ++number) {
    const SightedObject& object = objects[number];
    const Eigen::Vector3f middle_m = T_sensor_local * MeanOf(object.points_m);
    if (middle_m.norm() > kFartherLook * object.range_m + own.scale.cell_m) continue;
    if (!view) {
      REVISIT_ASSIGN(view, views.GetRays(scan));
    }
    if (!view->MaySee(middle_m, own.scale.cell_m)) continue;
    const float margin_m = own.margin().RadiusM(0, middle_m.norm());
    const auto ends_at = [&](uint32_t i) {
      return view->Judge(T_sensor_local * object.points_m[i], margin_m) == RayOutcome::kEnded;
    };
    found.emplace_back(number, Sighting{scan, pose.translation(), middle_m.norm(),
                                        IndicesWhere(object.points_m.size(), ends_at)});
  }
  return found;
}

}  // namespace

Result<std::vector<SightedObject>> FindSightings(const Side& own, const std::vector<Indices>& cores,
                                                 Progress& progress) {
  std::vector<SightedObject> objects;
  for (const Indices& core : cores) {
    std::vector<float> ranges_m;
    for (const uint32_t surfel : core)
      ranges_m.push_back(own.surface.surfels[surfel].nearest_range_m);
    objects.push_back({EvenSample(Select(own.surface.points_m, core), kSightedPoints),
                       Median(std::move(ranges_m))});
  }
  if (!own.has_rays || objects.empty()) return objects;

  REVISIT_ASSIGN(SessionViews* const views, SessionViews::Of(own.session));
  std::vector<std::vector<NumberedSighting>> by_scan(views->size());
  REVISIT_TRY(ParallelFor(views->size(), progress, [&](size_t scan) -> Status {
    REVISIT_ASSIGN(by_scan[scan], SightingsByScan(own, *views, scan, objects));
    return {};
  }));
  for (std::vector<NumberedSighting>& found : by_scan) {
    for (auto& [number, sighting] : found) objects[number].sightings.push_back(std::move(sighting));
  }
  for (SightedObject& object : objects) {
    std::ranges::stable_sort(object.sightings, std::greater{},
                             [](const Sighting& one) { return one.ended.size(); });
  }
  return objects;
}

}  // namespace revisit::sightline
