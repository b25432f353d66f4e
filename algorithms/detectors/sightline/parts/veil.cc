#include "algorithms/detectors/sightline/parts/veil.h"

#include "algorithms/geometry/even_sample.h"
#include "algorithms/layers/surface/fuse_surface.h"
#include "algorithms/layers/views/session_views.h"

namespace revisit::sightline {
namespace {

constexpr size_t kScansToFace = 40;
constexpr float kSteepestSlope = 4.5f;  // Depth against width: 77 degrees from face on.
constexpr size_t kLargestShred = 12;

// 1 if the scan has surface at the point that goes on to one side, both along the rows and along
// the columns. -1 if it has surface there that does not, and 0 if it has none.
int Facing(const ScanView& view, const Eigen::Vector3f& point_m, float step_m) {
  const auto ends_at = [&](const Eigen::Vector3f& at_m) {
    return view.Judge(at_m, kSteepestSlope * step_m) == RayOutcome::kEnded;
  };
  const auto goes_on = [&](int axis) {
    const Eigen::Vector3f aside_m = step_m * Eigen::Vector3f::Unit(axis);
    return ends_at(point_m + aside_m) || ends_at(point_m - aside_m);
  };
  if (view.Judge(point_m, 2 * step_m) != RayOutcome::kEnded) return 0;
  return goes_on(0) && goes_on(1) ? 1 : -1;
}

// Less the shreds of veil that were faced by chance.
Eigen::AlignedBox3f BoxOfFaced(const Side& own, const Indices& surfels,
                               const std::vector<int>& facing) {
  const Indices faced = IndicesWhere(facing.size(), [&](uint32_t i) { return facing[i] > 0; });
  const std::vector<Eigen::Vector3f> points_m =
      Select(own.surface.points_m, Select(surfels, faced));
  const size_t largest_shred =
      std::min({kLargestShred, surfels.size() - faced.size(), faced.size() / 50});
  Eigen::AlignedBox3f box;
  for (const Indices& cluster : ClusterPoints(points_m, 2.2f * own.scale.cell_m)) {
    if (cluster.size() <= largest_shred) continue;
    for (const uint32_t point : cluster) box.extend(points_m[point]);
  }
  return box;
}

}  // namespace

Status TrimVeil(const Side& own, const SightedObject& sighted, Object& object) {
  if (sighted.sightings.empty()) return {};
  REVISIT_ASSIGN(SessionViews* const views, SessionViews::Of(own.session));
  std::vector<int> facing(object.surfels.size());
  for (const Sighting& sighting : EvenSample(sighted.sightings, kScansToFace)) {
    if (views->SensorOf(sighting.scan).kind != SensorKind::kDepthCamera) return {};
    REVISIT_ASSIGN(const auto view, views->GetRays(sighting.scan));
    const Eigen::Isometry3f T_sensor_local =
        AboutOrigin(own.session.alignment->T_site_sensor[sighting.scan], own.surface.origin_m)
            .inverse();
    const Sampling& sampling = views->SamplingOf(sighting.scan);
    const float step_m = sampling.cell_m * sighting.range_m / sampling.typical_range_m;
    for (size_t i = 0; i < facing.size(); ++i)
      facing[i] += Facing(*view, T_sensor_local * own.PointM(object.surfels[i]), step_m);
  }

  const Eigen::AlignedBox3f box = BoxOfFaced(own, object.surfels, facing);
  const auto is_veil = [&](uint32_t surfel) {
    return box.isEmpty() || box.exteriorDistance(own.PointM(surfel)) > own.scale.cell_m;
  };
  const size_t trimmed = std::erase_if(object.core, is_veil);
  std::erase_if(object.surfels, is_veil);
  if (trimmed >= object.core.size()) object = {};
  return {};
}

}  // namespace revisit::sightline
