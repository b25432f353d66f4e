// Sessions whose poses contradict their own scans.
#include "tests/support/detection/hall.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;

using Misreport = std::function<Eigen::Isometry3d(size_t, const Path&)>;

Session Misreported(std::string name, const SessionPlan& plan, const Misreport& misreport) {
  return MakeSession(std::move(name), Edited(plan, [&](size_t index, Scan& scan) {
                       scan.header.T_session_body = misreport(index, plan.path);
                     }));
}

std::array<SessionPlan, 2> LapsOfTheHall() {
  std::array<SessionPlan, 2> plans = HallSessions();
  plans[0].path = Walk({{-6, 2, 1}, {6, 2, 1}, {6, -2, 1}, {-6, -2, 1}, {-6, 2, 1}, {2, 2, 1}}, 28);
  return plans;
}

// The frame is the first session's, and it may be off by that session's error at its start.
class DriftTest : public testing::TestWithParam<bool> {};
INSTANTIATE_TEST_SUITE_P(, DriftTest, testing::Bool(),
                         [](const auto& one) { return one.param ? "first" : "later"; });

TEST_P(DriftTest, PosesThatDriftAndJumpBackAtALoopClosureAreMended) {
  const auto plans = LapsOfTheHall();
  Session faulty = Misreported("faulty", plans[0], [](size_t scan, const Path& path) {
    const double share = scan <= 22 ? scan / 22.0 : 0;
    return Eigen::Translation3d(share, 0.7 * share, 0) * path[scan] *
           Eigen::AngleAxisd(0.1 * share, Eigen::Vector3d::UnitZ());
  });
  Session sound = MakeSession("sound", SimulatedSession(plans[1]));

  ASSERT_OK(GetParam() ? AlignPair(faulty, sound) : AlignPair(sound, faulty));

  EXPECT_LT(WorstPlaceErrorM(faulty, plans[0].path), 0.06);
  EXPECT_THAT(faulty.alignment->misfit_scans, testing::IsEmpty());
}

TEST_P(DriftTest, OdometryThatClimbsAlongALapIsLevelled) {
  const auto plans = LapsOfTheHall();
  Session faulty = Misreported("faulty", plans[0], [](size_t scan, const Path& path) {
    return Eigen::Translation3d(0, 0, 0.05 * scan) * path[scan];
  });
  Session sound = MakeSession("sound", SimulatedSession(plans[1]));

  ASSERT_OK(GetParam() ? AlignPair(faulty, sound) : AlignPair(sound, faulty));

  EXPECT_LT(WorstPlaceErrorM(faulty, plans[0].path), 0.06);
}

TEST(OffsetTest, AClockThatLagsIsNamedAndMakesNoChanges) {
  auto plans = HallSessions();
  // Swerving, so that the lag shows. Scans are half a second apart.
  const auto pose_at = [](double scan) -> Eigen::Isometry3d {
    return Eigen::Translation3d(0.45 * scan - 7, 2, 1) *
           Eigen::AngleAxisd(0.9 * std::sin(0.4 * scan), Eigen::Vector3d::UnitZ());
  };
  plans[0].path.clear();
  for (int scan = 0; scan < 30; ++scan) plans[0].path.push_back(pose_at(scan));

  const auto found = revisit::RunDetector(
      MakeSession("before", SimulatedSession(plans[1])),
      Misreported("after", plans[0],
                  [&](size_t scan, const Path&) { return pose_at(scan - 0.2); }));

  ASSERT_OK(found);
  EXPECT_THAT(KindsOf(*found), ElementsAre(ChangeKind::kAdded));
  EXPECT_THAT(found->warnings, testing::Contains(ContainsRegex("pose of 0.(09|10). s later")));
}

TEST(OffsetTest, AMountingThatIsOffIsNamed) {
  const auto plans = LapsOfTheHall();
  Session sound = MakeSession("sound", SimulatedSession(plans[1]));
  Session askew = Misreported("askew", plans[0], [](size_t scan, const Path& path) {
    return path[scan] * Eigen::AngleAxisd(-0.035, Eigen::Vector3d::UnitZ());
  });

  ASSERT_OK(AlignPair(sound, askew));

  EXPECT_THAT(askew.alignment->warnings,
              testing::Contains(AllOf(ContainsRegex(", (1\\.9|2\\.0|2\\.1)\\) degrees"),
                                      HasSubstr("calibration of its mounting"))));
}

TEST(OffsetTest, OdometryOfTheWrongScaleIsNamed) {
  const auto plans = LapsOfTheHall();
  Session sound = MakeSession("sound", SimulatedSession(plans[1]));
  Session scaled = Misreported("scaled", plans[0], [](size_t scan, const Path& path) {
    Eigen::Isometry3d pose = path[scan];
    pose.translation().head<2>() /= 1.05;
    return pose;
  });

  ASSERT_OK(AlignPair(sound, scaled));

  EXPECT_THAT(scaled.alignment->warnings,
              testing::Contains(ContainsRegex("path (4\\.[89]|5\\.[012])% longer")));
}

TEST(MisfitTest, AStretchThatFitsNowhereIsLeftOutAndNamed) {
  const auto plans = HallSessions(20);
  SessionPlan elsewhere = plans[1];
  elsewhere.scene = {.objects = {Walls({17, 7, 2.6}), Box("kiosk", {2, 1, 2}).At({0, 1, 0})}};
  const SimulatedSession wrong(elsewhere);
  const MemoryScanSource after = Edited(plans[1], [&](size_t index, Scan& scan) {
    if (index >= 8 && index <= 11) scan.data = *wrong.Read(index);
  });

  const auto found = revisit::RunDetector(MakeSession("before", SimulatedSession(plans[0])),
                                          MakeSession("after", after));

  ASSERT_EQ(UnlessOnlyTheCrateWent(found), "");
  EXPECT_THAT(found->warnings,
              testing::Contains(HasSubstr("not judged: 8 to 11 (at 4.0 to 5.5 s)")));
}

}  // namespace
}  // namespace revisit::simulation
