#include "algorithms/pipeline/changed_points.h"

#include <algorithm>
#include <cmath>

namespace revisit {
namespace {

Eigen::AlignedBox3d BoxOf(const std::vector<Eigen::Vector3d>& points_m) {
  Eigen::AlignedBox3d box;
  for (const Eigen::Vector3d& point_m : points_m) box.extend(point_m);
  return box;
}

}  // namespace

std::vector<Eigen::Vector3d> ToSiteFrame(std::span<const Eigen::Vector3f> points_m,
                                         const Eigen::Vector3d& origin_m) {
  std::vector<Eigen::Vector3d> site_points_m;
  site_points_m.reserve(points_m.size());
  for (const Eigen::Vector3f& point_m : points_m) {
    site_points_m.push_back(origin_m + point_m.cast<double>());
  }
  return site_points_m;
}

Change ChangeFromPoints(ChangeKind kind, std::vector<Eigen::Vector3d> points_m, double confidence) {
  Change change{.kind = kind, .confidence = confidence};
  (kind == ChangeKind::kRemoved ? change.before_points_m : change.after_points_m) =
      std::move(points_m);
  return change;
}

void FinishChange(Change& change) {
  const Eigen::AlignedBox3d box =
      BoxOf(change.kind == ChangeKind::kRemoved ? change.before_points_m : change.after_points_m);
  change.center_m = box.center();
  change.size_m = box.sizes();
  if (change.kind == ChangeKind::kMoved) change.from_m = BoxOf(change.before_points_m).center();
  change.confidence = std::round(change.confidence * 100) / 100;  // More digits would be noise.
}

void FinishChanges(std::vector<Change>& changes) {
  for (Change& change : changes) FinishChange(change);
  std::ranges::stable_sort(changes, std::greater{}, [](const Change& change) {
    return std::pair(change.confidence,
                     change.before_points_m.size() + change.after_points_m.size());
  });
  for (int id = 0; Change & change : changes) change.id = id++;
}

}  // namespace revisit
