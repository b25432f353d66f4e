#include <tbb/task_arena.h>

#include "algorithms/detectors/registry.h"
#include "algorithms/scoring/score.h"
#include "algorithms/simulation/find_truth.h"
#include "tests/support/detection/placed_sessions.h"
#include "tests/support/lounge.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

// The crate goes, the drum comes, and the armchair stays.
std::array<SessionPlan, 2> CrateThenDrum(const SensorModel& sensor) {
  const std::vector<Object> pieces = LoungeFurniture();
  const Object armchair = pieces[4].At(LoungeSpot(1));
  std::array plans = {LoungeSession({armchair, pieces[3].At(LoungeSpot(4), 0.5)}, 0, 1, {}, 16),
                      LoungeSession({armchair, pieces[2].At(LoungeSpot(5))}, 1, 1, {}, 16)};
  for (SessionPlan& plan : plans) plan.sensor = sensor;
  return plans;
}

Result<ChangeSet> Compare(const std::array<SessionPlan, 2>& plans, const Settings& settings = {}) {
  Session before = TrulyPlaced("a", plans[0]), after = TrulyPlaced("b", plans[1]);
  Progress progress;
  return Detect("tsdf", settings, before, after, progress);
}

void ExpectBothChanges(const std::array<SessionPlan, 2>& plans, double tolerance_m,
                       const Settings& settings = {}) {
  const Result<ChangeSet> found = Compare(plans, settings);
  ASSERT_OK(found);
  const scoring::Score score = ScoreChanges(
      *found, FindTruth(SimulatedSession(plans[0]), SimulatedSession(plans[1]), tolerance_m));
  EXPECT_EQ(score.found, 2) << Describe(score);
  EXPECT_EQ(found->changes.size(), 2) << Describe(score);
  EXPECT_GT(found->coverage, 0.8);
}

TEST(TsdfTest, FindsFurnitureWithACamera) {
  ExpectBothChanges(CrateThenDrum(DepthCamera{160, 120}), 0.04);
}

TEST(TsdfTest, FindsFurnitureAsPublished) {
  ExpectBothChanges(CrateThenDrum(DepthCamera{160, 120}), 0.04,
                    {{"preset", "paper"}, {"voxel_m", "0.02"}, {"min_weight", "2"}});
}

TEST(TsdfTest, FindsFurnitureWithALidarAtMapCoordinates) {
  std::array plans = CrateThenDrum(SpinningLidar{.columns = 512});
  for (SessionPlan& plan : plans)
    plan.pose_error.T_session_world = Eigen::Translation3d(651'000, 5'411'000, 310);
  ExpectBothChanges(plans, 0.1);
}

TEST(TsdfTest, IgnoresAPasserBy) {
  std::array plans = CrateThenDrum(DepthCamera{160, 120});
  plans[1].scene.passers_by = {{Person().At({-1.5, 1, 0}), {3, 0, 0}, 0.2, 0.6}};
  ExpectBothChanges(plans, 0.04);
}

TEST(TsdfTest, GivesTheSameResultOnAnyNumberOfThreads) {
  const auto points_on = [](int threads) {
    return tbb::task_arena(threads).execute([] {
      return Compare(CrateThenDrum(DepthCamera{80, 60}))->changes.at(0);
    });
  };
  const Change one = points_on(1), four = points_on(4);
  EXPECT_EQ(one.before_points_m, four.before_points_m);
  EXPECT_EQ(one.after_points_m, four.after_points_m);
}

TEST(TsdfTest, RefusesWhatItCannotJudge) {
  std::array plans = CrateThenDrum(DepthCamera{80, 60});
  EXPECT_THAT(Compare(plans, {{"voxel_m", "0.001"}}),
              FailsWith(StatusCode::kInvalidArgument, "far finer"));

  Session before = TrulyPlaced("a", plans[0]), survey = TrulyPlaced("s", plans[1]);
  survey.scans = std::make_shared<MemoryScanSource>(Survey(SimulatedSession(plans[1]), 0.05));
  Progress progress;
  EXPECT_THAT(Detect("tsdf", {}, before, survey, progress),
              FailsWith(StatusCode::kFailedPrecondition, "'s' is a survey"));

  plans[1].pose_error.T_session_world = Eigen::Translation3d(40, 0, 0);
  EXPECT_THAT(Compare(plans), FailsWith(StatusCode::kFailedPrecondition, "do not overlap"));
}

}  // namespace
}  // namespace revisit::simulation
