#include "algorithms/scoring/point_metrics.h"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/scoring/labelled_points.h"

namespace revisit::scoring {
namespace {

using Points = std::vector<Eigen::Vector3d>;

double ShareNear(const Points& points_m, const Points& others_m, double tolerance_m) {
  if (points_m.empty()) return 1;
  LabelledPoints others;
  others.Add(others_m, 0);
  const std::vector<std::optional<int>> near = others.LabelsNear(points_m, tolerance_m);
  return static_cast<double>(std::count(near.begin(), near.end(), 0)) / points_m.size();
}

PointClassScore ScoreClass(const ChangeSet& change_set, const Truth& truth, ChangeKind side) {
  const bool earlier = side == ChangeKind::kRemoved;
  const auto append = [](const Points& more_m, Points& to_m) {
    to_m.insert(to_m.end(), more_m.begin(), more_m.end());
  };
  Points reported_m, true_m, required_m;
  for (const Change& change : change_set.changes) {
    if (!IsOnSide(change.kind, side)) continue;
    append(earlier ? change.before_points_m : change.after_points_m, reported_m);
  }
  for (const TrueChange& change : truth.changes) {
    if (!IsOnSide(change.kind, side)) continue;
    const TrueSurface& surface = earlier ? change.before : change.after;
    append(surface.points_m, true_m);
    if (surface.required) append(surface.points_m, required_m);
  }
  reported_m = JudgedPoints(std::move(reported_m), truth);
  return {ShareNear(Thin(required_m, truth.cell_m), reported_m, truth.tolerance_m),
          ShareNear(reported_m, true_m, truth.tolerance_m)};
}

}  // namespace

PointMetrics ScorePoints(const ChangeSet& change_set, const Truth& truth) {
  return {ScoreClass(change_set, truth, ChangeKind::kAdded),
          ScoreClass(change_set, truth, ChangeKind::kRemoved)};
}

std::string Describe(const PointMetrics& metrics) {
  return fmt::format(
      "added points: recall {:.2f}, precision {:.2f}; removed points: recall {:.2f}, precision "
      "{:.2f}",
      metrics.added.recall, metrics.added.precision, metrics.removed.recall,
      metrics.removed.precision);
}

double TrajectoryErrorM(std::span<const Eigen::Isometry3d> found,
                        std::span<const Eigen::Isometry3d> truth, bool aligned) {
  Eigen::Matrix3Xd found_m(3, found.size());
  Eigen::Matrix3Xd true_m(3, found.size());
  for (size_t i = 0; i < found.size(); ++i) {
    found_m.col(i) = found[i].translation();
    true_m.col(i) = truth[i].translation();
  }
  if (aligned) found_m = Eigen::Isometry3d(Eigen::umeyama(found_m, true_m, false)) * found_m;
  return std::sqrt((found_m - true_m).squaredNorm() / found.size());
}

}  // namespace revisit::scoring
