#include "algorithms/detectors/sightline/changed_objects.h"

#include "algorithms/pipeline/changed_points.h"

namespace revisit::sightline {
namespace {

std::vector<Eigen::Vector3d> SitePointsOf(const Object& object, const Side& side) {
  return ToSiteFrame(Select(side.surface.points_m, object.surfels), side.surface.origin_m);
}

Change ChangeOf(const Move& move, const Sides& sides) {
  const Eigen::Translation3d T_site_local(sides.after.surface.origin_m);
  Eigen::Isometry3d motion = move.T_after_before.cast<double>();
  motion.linear() = Eigen::Quaterniond(motion.linear()).normalized().matrix();
  return {.kind = ChangeKind::kMoved,
          .confidence = std::max(move.before.confidence, move.after.confidence),
          .T_after_before = T_site_local * motion * T_site_local.inverse(),
          .before_points_m = SitePointsOf(move.before, sides.before),
          .after_points_m = SitePointsOf(move.after, sides.after)};
}

}  // namespace

void ChangedObjects::DropEmptied() {
  const auto emptied = [](const Object& object) { return object.surfels.empty(); };
  std::erase_if(removed, emptied);
  std::erase_if(added, emptied);
}

std::vector<Change> ToChanges(const ChangedObjects& changed, const Sides& sides) {
  std::vector<Change> changes;
  const auto add = [&](ChangeKind kind, const std::vector<Object>& objects, const Side& side) {
    for (const Object& object : objects) {
      changes.push_back(ChangeFromPoints(kind, SitePointsOf(object, side), object.confidence));
    }
  };
  add(ChangeKind::kRemoved, changed.removed, sides.before);
  add(ChangeKind::kAdded, changed.added, sides.after);
  add(ChangeKind::kRecolored, changed.recolored, sides.after);
  for (const Move& move : changed.moved) changes.push_back(ChangeOf(move, sides));
  return changes;
}

}  // namespace revisit::sightline
