#include "algorithms/alignment/checks/check_poses.h"

#include "algorithms/alignment/align_to_site.h"
#include "tests/support/detection/hall.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

void ExpectNoFinding(const ScanSource& scans) {
  std::vector<std::string> warnings;
  EXPECT_OK(checks::CheckPoses(scans, {}, warnings));
  EXPECT_THAT(warnings, testing::IsEmpty());
}

MemoryScanSource InTheWorldsFrame(const SessionPlan& plan) {
  return Edited(plan, [](size_t, Scan& scan) {
    for (Eigen::Vector3f& point_m : std::get<PointCloud>(scan.data).points_m)
      point_m = scan.header.T_session_body->cast<float>() * point_m;
  });
}

TEST(CheckPosesTest, AStraightDriveDownACorridorIsSound) {
  ExpectNoFinding(SimulatedSession(
      {{.objects = {Walls({300, 3, 3})}}, kHallLidar, Walk({{-9, 0, 1}, {9, 0, 1}}, 20)}));
}

TEST(CheckPosesTest, ALidarWithAWideFieldOfViewIsSound) {
  ExpectNoFinding(SimulatedSession({{.objects = {Walls({10, 8, 3})}},
                                    SpinningLidar{.columns = 512, .fov_deg = 90},
                                    Walk({{-3, 0, 1}, {3, 0, 1}}, 13)}));
}

TEST(CheckPosesTest, RainIsSound) {
  Random random(1);
  ExpectNoFinding(Edited(HallSessions()[0], [&](size_t, Scan& scan) {
    for (Eigen::Vector3f& point_m : std::get<PointCloud>(scan.data).points_m) {
      if (random.Uniform() < 0.06) point_m *= random.Uniform(0.1, 0.7);
    }
  }));
}

TEST(CheckPosesTest, OnePairOfScansIsOnlyEnoughForAWarning) {
  SessionPlan plan = HallSessions()[0];
  plan.path = {LookAt({-3, 2, 1}, {0, 0, 1}), LookAt({-2, 1, 1}, {0, 3, 1})};
  std::vector<std::string> warnings;

  EXPECT_OK(checks::CheckPoses(InTheWorldsFrame(plan), {}, warnings));

  EXPECT_THAT(warnings, testing::ElementsAre(testing::HasSubstr("--points-frame world")));
}

TEST(CheckPosesTest, AlignmentNamesAMistakeThatNoCommandHasCaught) {
  Session session = MakeSession("sent", InTheWorldsFrame(HallSessions()[0]));
  Progress progress;

  ASSERT_OK(AlignToSite(session, {}, progress));

  EXPECT_THAT(session.alignment->warnings,
              testing::Contains(testing::HasSubstr("'sent': the points are in the world's frame")));
}

}  // namespace
}  // namespace revisit::simulation
