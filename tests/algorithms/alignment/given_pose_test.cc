// A given pose stands however much has changed, unless another is clearly better.
#include <numbers>

#include "tests/support/detection/hall.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

const Eigen::Isometry3d kHalfTurn(Eigen::AngleAxisd(std::numbers::pi, Eigen::Vector3d::UnitZ()));

// Aligns the second to the first, and returns how far it ends from its true path.
double ErrorAfterAligningM(const std::array<SessionPlan, 2>& plans) {
  Session before = MakeSession("before", SimulatedSession(plans[0]));
  Session after = MakeSession("after", SimulatedSession(plans[1]));
  const Status aligned = AlignPair(before, after);
  EXPECT_OK(aligned);
  return aligned.ok() ? WorstPlaceErrorM(after, plans[1].path) : INFINITY;
}

SessionPlan OverATable(std::vector<Object> things, uint64_t seed) {
  things.push_back(Box("table", {4, 4, 0.1}).At({0, 0, -0.1}));
  return {{.objects = std::move(things)},
          DepthCamera{},
          {LookAt({-0.55, 0, 0.6}, {0, 0, 0})},
          {},
          seed};
}

TEST(GivenPoseTest, AFixedCameraOverARearrangedTableStaysWhereItIs) {
  for (uint64_t seed = 1; seed <= 6; ++seed) {
    Random random(seed);
    const auto clutter = [&] {
      std::vector<Object> boxes;
      for (int i = 0; i < 7; ++i) {
        const Eigen::Vector3d size_m(random.Uniform(0.05, 0.2), 0.08, random.Uniform(0.05, 0.2));
        boxes.push_back(Box(std::to_string(i), size_m)
                            .At({random.Uniform(-0.15, 0.25), random.Uniform(-0.3, 0.3), 0},
                                random.Uniform(0, 3)));
      }
      return boxes;
    };
    EXPECT_LT(ErrorAfterAligningM({OverATable(clutter(), 1), OverATable(clutter(), 2)}), 0.002)
        << "seed " << seed;
  }
}

TEST(GivenPoseTest, OneBoxPushedOverABareTableHasMovedAndTheCameraHasNot) {
  const Object box = Box("box", {0.15, 0.1, 0.15});
  for (const double push_m : {0.04, 0.2}) {
    EXPECT_LT(ErrorAfterAligningM({OverATable({box.At({0, 0, 0}, 0.6)}, 1),
                                   OverATable({box.At({0, push_m, 0}, 0.6)}, 2)}),
              0.002);
  }
}

TEST(GivenPoseTest, ManyThingsThatAllShiftAlikeMeanThatTheCameraMoved) {
  std::vector<Object> things;
  for (int i = 0; i < 6; ++i) {
    things.push_back(Box(std::to_string(i), {0.12, 0.08, 0.14})
                         .At({0.3 * (i % 2) - 0.1, 0.14 * i - 0.35, 0}, i));
  }
  std::array plans = {OverATable(things, 1), OverATable(things, 2)};
  plans[1].pose_error.T_session_world = Eigen::Translation3d(0.02, 0.025, 0);
  EXPECT_LT(ErrorAfterAligningM(plans), 0.006);
}

TEST(GivenPoseTest, ATrolleyPushedAlongACorridorDoesNotDragThePath) {
  const Scene corridor{.objects = {Walls({300, 3, 3})}};
  const Object trolley = Box("trolley", {0.8, 0.6, 1});
  const Path path = Walk({{-5, 0.5, 1}, {5, 0.5, 1}}, 10);
  const PoseError aside = {.T_session_world = Eigen::Isometry3d(Eigen::Translation3d(0, 0.15, 0))};
  EXPECT_LT(ErrorAfterAligningM(
                {SessionPlan{corridor.With(trolley.At({0, -1, 0})), kHallLidar, path},
                 SessionPlan{corridor.With(trolley.At({0.3, -1, 0})), kHallLidar, path, aside, 2}}),
            0.05);
}

TEST(GivenPoseTest, AHallThatWasEmptiedAndFilledAnewIsAnswered) {
  std::array plans = HallSessions();
  for (int slot = 0; slot < 30; ++slot) {
    const int row = slot / 3;
    const Eigen::Vector3d foot_m(1.7 * row - 7.6, 3.6 * (slot % 3) - 3.3, 0);
    plans[slot % 2].scene.objects.push_back(Box(std::to_string(slot), {1.2, 1, 2}).At(foot_m));
  }
  EXPECT_LT(ErrorAfterAligningM(plans), 0.03);
}

TEST(GivenPoseTest, AFrameThatIsHalfATurnOffLosesToTheTruePlace) {
  std::array plans = HallSessions();
  plans[1].pose_error.T_session_world = kHalfTurn;

  const auto found = RunDetector(plans);

  ASSERT_EQ(UnlessOnlyTheCrateWent(found), "");
  EXPECT_THAT(found->warnings, testing::ElementsAre(testing::HasSubstr("turned by 180 degrees")));
}

TEST(GivenPoseTest, OfTwoFloorsThatLookAlikeTheOneWithTheSameFurnitureWins) {
  const Eigen::Isometry3d upstairs(Eigen::Translation3d(0, 0, 5));
  std::array plans = HallSessions();
  const Path ground_floor = plans[0].path;
  for (Object object : Hall().objects) {
    object.T_world_object = upstairs * kHalfTurn * object.T_world_object;
    object.name += " upstairs";
    for (SessionPlan& plan : plans) plan.scene.objects.push_back(object);
  }
  for (SessionPlan& plan : plans) {
    plan.scene.objects.push_back(Box("desks", {5, 1, 1.4}).At({2, 0.3, 5}));
    plan.scene.objects.push_back(Box("boiler", {5, 1, 2.4}).At({-2, 0.3, 0}));
  }
  for (const Eigen::Isometry3d& pose : ground_floor) plans[0].path.push_back(upstairs * pose);
  for (Eigen::Isometry3d& pose : plans[1].path) pose = upstairs * pose;
  plans[1].pose_error.T_session_world = upstairs.inverse();

  EXPECT_LT(ErrorAfterAligningM(plans), 0.03);
}

TEST(GivenPoseTest, TwoSurveysThatAreTurnedAgainstEachOtherAreBroughtTogether) {
  std::array plans = HallSessions();
  const Eigen::Isometry3d T_session_world =
      Eigen::Translation3d(2, 0.3, 0) * Eigen::AngleAxisd(0.7, Eigen::Vector3d::UnitZ());
  plans[1].path = plans[0].path;
  plans[1].pose_error.T_session_world = T_session_world;
  Session before = MakeSession("before", Survey(SimulatedSession(plans[0]), 0.05));
  Session after = MakeSession("after", Survey(SimulatedSession(plans[1]), 0.05));

  ASSERT_OK(AlignPair(before, after));

  const Eigen::Isometry3d error = after.alignment->T_site_sensor[0] *
                                  after.scans->headers()[0].T_session_body->inverse() *
                                  T_session_world;
  EXPECT_LT(error.translation().norm(), 0.05);
  EXPECT_LT(Eigen::AngleAxisd(error.linear()).angle(), 0.01);
}

TEST(GivenPoseTest, ALidarIsPlacedAtAnyAttitude) {
  for (const double roll_rad : {0.7, std::numbers::pi / 2, std::numbers::pi}) {
    std::array plans = HallSessions();
    const Eigen::AngleAxisd roll(roll_rad, Eigen::Vector3d::UnitX());
    std::get<SpinningLidar>(plans[1].sensor).fov_deg = 90;
    for (Eigen::Isometry3d& pose : plans[1].path) pose = pose * roll;
    plans[1].pose_error.T_session_world = plans[1].path.front().inverse();
    EXPECT_LT(ErrorAfterAligningM(plans), 0.05) << "roll " << roll_rad;
  }
}

TEST(GivenPoseTest, ACamerasNoiseFarAwayIsNoMisfitAndNoChange) {
  const Scene room{.objects = {Walls({8, 7, 2.8}), Box("desk", {0.8, 1.6, 0.8}).At({-1.8, 0, 0}),
                               Box("screen", {0.1, 0.7, 1.3}).At({-2, 0.2, 0}, 0.5)}};
  const auto looking_about = [&](double height_m, uint64_t seed) {
    SessionPlan plan = {room, DepthCamera{.max_range_m = 8, .noise_m = 0.004}, {}, {}, seed};
    for (int i = 0; i < 8; ++i)
      plan.path.push_back(LookAt({-3, 0, height_m}, {-2, 0.15 * i - 0.5, 0.9}));
    return plan;
  };

  const auto found = RunDetector({looking_about(1.3, 1), looking_about(1.35, 2)});

  ASSERT_OK(found);
  EXPECT_THAT(KindsOf(*found), testing::IsEmpty());
}

TEST(GivenPoseTest, APlanarLidarThatPitchesIntoTheGroundIsAnswered) {
  std::array plans = HallSessions(60);
  const auto recorded = [](SessionPlan plan) {
    plan.sensor = SpinningLidar{.beams = 1, .columns = 720};
    for (Eigen::Isometry3d& pose : plan.path) pose.translation().z() = 0.4;
    const Path level = plan.path;
    for (size_t scan = 0; scan < level.size(); scan += 4)
      plan.path[scan] = level[scan] * Eigen::AngleAxisd(0.1, Eigen::Vector3d::UnitY());
    return Edited(plan,
                  [&](size_t index, Scan& scan) { scan.header.T_session_body = level[index]; });
  };

  const auto found = revisit::RunDetector(MakeSession("before", recorded(plans[0])),
                                          MakeSession("after", recorded(plans[1])));

  EXPECT_EQ(UnlessOnlyTheCrateWent(found), "");
}

}  // namespace
}  // namespace revisit::simulation
