#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include "algorithms/simulation/props.h"
#include "tests/support/detection/run_detector.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::UnorderedElementsAre;
using enum ChangeKind;

const Material kRed = {{200, 50, 40}};
const Material kBlue = {{40, 70, 200}};
const Scene kStudy{.objects = {Walls({4, 4, 2.5}), Table({1.6, 1, 0.7}).At({0, 0, 0}),
                               Shelves({1, 0.3, 1.5}, 3).At({0.5, 1.8, 0})}};
const Object kCarton = Box("carton", {0.3, 0.18, 0.22}, kRed).At({-0.4, 0, 0.7});
const Path kRound = Orbit({-1.6, 0, 1.5}, {0, 0, 0.7}, 14);

SimulatedSession Earlier(const Scene& scene, const Path& path = kRound) {
  return SimulatedSession({scene, DepthCamera{200, 150}, path});
}

SimulatedSession Later(const Scene& scene, const Path& path = kRound,
                       PoseError error = {.drift_m = 0.03, .drift_rad = 0.01}) {
  return SimulatedSession({scene, DepthCamera{200, 150}, path, error, 2});
}

TEST(SightlineTest, ReportsAnObjectWholeAndWithoutItsTable) {
  const auto found = RunDetector(Earlier(kStudy.With(kCarton)), Later(kStudy));

  ASSERT_OK(found);
  ASSERT_THAT(KindsOf(*found), ElementsAre(kRemoved));
  EXPECT_LT((found->changes[0].center_m - Eigen::Vector3d(-0.4, 0, 0.81)).norm(), 0.03);
  EXPECT_LT((found->changes[0].size_m - Eigen::Vector3d(0.3, 0.18, 0.22)).norm(), 0.06);
  EXPECT_GT(found->coverage, 0.9);
  EXPECT_GT(found->up.z(), 0.999);
}

TEST(SightlineTest, OtherLightAndAPasserByAreNoChange) {
  Scene later = kStudy.With(kCarton);
  later.light = {.direction = {-0.6F, 0, 0.8F}, .ambient = 0.4F, .gain = {0.9F, 0.7F, 0.55F}};
  later.passers_by = {{Person().At({-1.2, 0.9, 0}), {2.4, 0, 0}, 0.3, 0.8}};

  const auto found = RunDetector(Earlier(kStudy.With(kCarton)), Later(later));

  ASSERT_OK(found);
  EXPECT_THAT(KindsOf(*found), IsEmpty());
}

TEST(SightlineTest, FindsNewPaintUnderOtherLight) {
  Scene later = kStudy.With(kCarton.Painted(kBlue.colour));
  later.light.gain = {0.9F, 0.75F, 0.6F};

  const auto found = RunDetector(Earlier(kStudy.With(kCarton)), Later(later));

  ASSERT_OK(found);
  ASSERT_THAT(KindsOf(*found), ElementsAre(kRecolored));
  EXPECT_LT((found->changes[0].center_m - Eigen::Vector3d(-0.4, 0, 0.81)).norm(), 0.04);
}

TEST(SightlineTest, GivesTheMotionOfAMove) {
  const Object step = kCarton.With(Shape::kBox, {0.1, 0.18, 0.12}, {0.1, 0, 0.22}, kRed);
  const Object moved = step.At({0.4, 0.1, 0.7}, 1.0);

  const auto found = RunDetector(Earlier(kStudy.With(step)), Later(kStudy.With(moved)));

  ASSERT_OK(found);
  ASSERT_THAT(KindsOf(*found), ElementsAre(kMoved));
  const Eigen::Isometry3d error =
      moved.T_world_object.inverse() * *found->changes[0].T_after_before * step.T_world_object;
  EXPECT_LT(error.translation().norm(), 0.02);
  EXPECT_LT(Eigen::AngleAxisd(error.linear()).angle(), 0.1);
}

TEST(SightlineTest, ANudgeIsOneMoveFromAnySide) {
  const Path from_behind = Orbit({-1.6, -0.4, 1.5}, {0, 0, 0.7}, 8, -0.08);
  for (const Path& path : {kRound, from_behind}) {
    const auto found = RunDetector(Earlier(kStudy.With(kCarton), path),
                                   Later(kStudy.With(kCarton.At({-0.28, 0, 0.7})), path));

    ASSERT_OK(found);
    ASSERT_THAT(KindsOf(*found), ElementsAre(kMoved));
    const Eigen::Vector3d foot_m = kCarton.T_world_object.translation();
    EXPECT_LT((*found->changes[0].T_after_before * foot_m - Eigen::Vector3d(-0.28, 0, 0.7)).norm(),
              0.03);
  }
}

TEST(SightlineTest, ACartonTakenFromARowIsNoNudge) {
  const Scene rest = kStudy.With(Box("row", {0.6, 0.18, 0.22}, kRed).At({0.05, 0, 0.7}));

  const auto found = RunDetector(Earlier(rest.With(kCarton)), Later(rest));

  ASSERT_OK(found);
  EXPECT_THAT(KindsOf(*found), ElementsAre(kRemoved));
}

TEST(SightlineTest, AReplacementIsARemovalAndAnAddition) {
  const Object vase = Cylinder("vase", 0.12, 0.45, kBlue).At({-0.4, 0, 0.7});

  const auto found = RunDetector(Earlier(kStudy.With(kCarton)), Later(kStudy.With(vase)));

  ASSERT_OK(found);
  EXPECT_THAT(KindsOf(*found), UnorderedElementsAre(kRemoved, kAdded));
}

TEST(SightlineTest, LookAlikesAreNotPaired) {
  const auto tin = [](const char* name, double x_m, double y_m) {
    return Cylinder(name, 0.14, 0.2, kRed).At({x_m, y_m, 0.7});
  };

  const auto found =
      RunDetector(Earlier(kStudy.With(tin("a", -0.5, 0.25)).With(tin("b", -0.5, -0.25))),
                  Later(kStudy.With(tin("c", 0.4, 0))));

  ASSERT_OK(found);
  EXPECT_THAT(KindsOf(*found), UnorderedElementsAre(kRemoved, kRemoved, kAdded));
}

TEST(SightlineTest, WhatWasNotLookedAtIsUnjudgedAndNotRemoved) {
  const Object bin = Cylinder("bin", 0.3, 0.4, kBlue).At({-1.3, 1.2, 0});
  const Path facing_away = Orbit({-1, 0, 1.5}, {0.3, 0, 0.7}, 4, 0.03);

  const auto found = RunDetector(Earlier(kStudy.With(bin)), Later(kStudy, facing_away));

  ASSERT_OK(found);
  EXPECT_THAT(KindsOf(*found), IsEmpty());
  EXPECT_LT(found->coverage, 0.5);
  EXPECT_TRUE(std::ranges::any_of(found->unjudged.points_m, [](const Eigen::Vector3d& point_m) {
    return (point_m - Eigen::Vector3d(-1.3, 1.2, 0.4)).norm() < 0.15;
  }));
}

TEST(SightlineTest, AFixedSensorNeedsOnlyOneScan) {
  for (const int scans : {1, 2, 20}) {
    const Path fixed(scans, kRound.front());

    const auto found = RunDetector(Earlier(kStudy, fixed), Later(kStudy.With(kCarton), fixed, {}));

    ASSERT_OK(found);
    EXPECT_THAT(KindsOf(*found), ElementsAre(kAdded)) << scans << " scans";
  }
}

TEST(SightlineTest, MapCoordinatesChangeNothing) {
  const Eigen::Translation3d to_map(651'000.3, 5'411'000.7, 310.1);
  const auto in_map = [&](const SimulatedSession& session) {
    SessionPlan plan = session.plan();
    plan.pose_error.T_session_world = to_map;
    return SimulatedSession(plan);
  };

  const auto local = RunDetector(Earlier(kStudy.With(kCarton)), Later(kStudy));
  const auto mapped = RunDetector(in_map(Earlier(kStudy.With(kCarton))), in_map(Later(kStudy)));

  ASSERT_OK(mapped);
  ASSERT_EQ(KindsOf(*mapped), KindsOf(*local));
  EXPECT_LT((mapped->changes.at(0).center_m - to_map * local->changes.at(0).center_m).norm(), 1e-3);
}

TEST(SightlineTest, TheResultIsTheSameOnAnyNumberOfThreads) {
  const SessionPair pair = Pair(Room({.scans = 12, .sensors = {DepthCamera{160, 120}}}));
  const tbb::global_control allowed(tbb::global_control::max_allowed_parallelism, 5);
  const auto on = [&](int threads) {
    return tbb::task_arena(threads).execute([&] { return *RunDetector(pair.before, pair.after); });
  };

  const ChangeSet one = on(1);
  const ChangeSet several = on(5);

  ASSERT_EQ(KindsOf(one), KindsOf(several));
  ASSERT_FALSE(one.changes.empty());
  EXPECT_EQ(one.coverage, several.coverage);
  for (size_t i = 0; i < one.changes.size(); ++i) {
    EXPECT_EQ(one.changes[i].before_points_m, several.changes[i].before_points_m);
    EXPECT_EQ(one.changes[i].after_points_m, several.changes[i].after_points_m);
  }
}

}  // namespace
}  // namespace revisit::simulation
