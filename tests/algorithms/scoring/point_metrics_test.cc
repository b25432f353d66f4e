#include "algorithms/scoring/point_metrics.h"

#include <gtest/gtest.h>

namespace revisit::scoring {
namespace {

std::vector<Eigen::Vector3d> RowOfPoints(int from_m, int to_m) {
  std::vector<Eigen::Vector3d> points_m;
  for (int x = from_m; x < to_m; ++x) points_m.emplace_back(x, 0, 0);
  return points_m;
}

TEST(PointMetricsTest, CountsEachClassOnItsOwnWithinTheTolerance) {
  const Truth truth{.changes = {{ChangeKind::kAdded, "new", {}, {RowOfPoints(0, 10), true}},
                                {ChangeKind::kRemoved, "old", {RowOfPoints(50, 54), true}}},
                    .tolerance_m = 1.5,
                    .cell_m = 0.4};
  ChangeSet found;
  found.changes = {{.kind = ChangeKind::kAdded, .after_points_m = RowOfPoints(6, 26)},
                   {.kind = ChangeKind::kRemoved, .before_points_m = RowOfPoints(0, 10)}};

  const PointMetrics metrics = ScorePoints(found, truth);

  EXPECT_DOUBLE_EQ(metrics.added.recall, 5.0 / 10);
  EXPECT_DOUBLE_EQ(metrics.added.precision, 5.0 / 20);
  EXPECT_EQ(metrics.removed.recall, 0);
  EXPECT_EQ(metrics.removed.precision, 0);
}

TEST(PointMetricsTest, ARigidFitRemovesAnOffsetButNotABend) {
  const auto at = [](double x, double y) {
    return Eigen::Isometry3d(Eigen::Translation3d(x, y, 0));
  };
  const std::vector truth = {at(-1, 0), at(1, 0)};
  const std::vector found = {at(-2, 3), at(2, 3)};

  EXPECT_NEAR(TrajectoryErrorM(found, truth, false), std::sqrt(10), 1e-9);
  EXPECT_NEAR(TrajectoryErrorM(found, truth, true), 1, 1e-9);
}

}  // namespace
}  // namespace revisit::scoring
