#include "algorithms/detectors/sightline/doubts/carried.h"

#include "algorithms/geometry/even_sample.h"
#include "algorithms/layers/surface/fuse_surface.h"
#include "algorithms/layers/views/session_views.h"

namespace revisit::sightline {
namespace {

constexpr float kCarriedRanges = 0.6f;  // Nothing farther is carried, in typical ranges.
constexpr float kRigReachM = 1;
constexpr size_t kScansToAsk = 12;

// The scans that were taken at least this far from a place.
Indices ScansAwayFrom(const Side& side, const Eigen::Vector3f& place_m, float distance_m) {
  const std::vector<Eigen::Isometry3d>& poses = side.session.alignment->T_site_sensor;
  return IndicesWhere(poses.size(), [&](uint32_t scan) {
    return (AboutOrigin(poses[scan], side.surface.origin_m).translation() - place_m).norm() >
           distance_m;
  });
}

}  // namespace

Result<bool> IsCarried(const Side& own, const Side& other, const SightedObject& object,
                       Progress& progress) {
  REVISIT_ASSIGN(SessionViews* const views, SessionViews::Of(own.session));
  if (object.sightings.empty() ||
      object.range_m > std::max(kCarriedRanges * views->sampling().typical_range_m, kRigReachM)) {
    return false;
  }
  const Sighting& best = object.sightings.front();
  const Indices elsewhere = ScansAwayFrom(own, best.sensor_m, object.range_m / 2);
  if (elsewhere.empty()) {
    // Something held the sensor up. Had the other session stood here too, it would have seen that.
    const bool other_stood_here = ScansAwayFrom(other, best.sensor_m, 3 * own.scale.cell_m).empty();
    const bool lidar = views->SensorOf(best.scan).kind == SensorKind::kLidar;
    return lidar && !other_stood_here && object.range_m < kRigReachM;
  }

  // Elsewhere the sensor has returns at the same place in its own frame, and those do not stay: a
  // row of like things beside a straight path would.
  const auto pose_of = [&](uint32_t scan) {
    return AboutOrigin(own.session.alignment->T_site_sensor[scan], own.surface.origin_m);
  };
  const Eigen::Isometry3f T_sensor_local = pose_of(best.scan).inverse();
  const Indices asked = EvenSample(elsewhere, kScansToAsk);
  std::vector<Query> copies;
  for (const uint32_t scan : asked) {
    REVISIT_ASSIGN(const auto view, views->GetRays(scan));
    for (const Eigen::Vector3f& point_m : Select(object.points_m, best.ended)) {
      const Eigen::Vector3f carried_m = T_sensor_local * point_m;
      if (view->Judge(carried_m, own.margin(2).RadiusM(0, object.range_m)) == RayOutcome::kEnded)
        copies.push_back({pose_of(scan) * carried_m});
    }
  }
  if (2 * copies.size() <= asked.size() * best.ended.size()) return false;
  REVISIT_ASSIGN(const std::vector<Votes> votes, own.Ask(copies, own.margin(), progress));
  const auto fleeting =
      std::ranges::count_if(votes, [](const Votes& one) { return 2 * one.passed > one.ended; });
  return 3 * fleeting > std::ssize(votes);
}

}  // namespace revisit::sightline
