// Sessions that arrive in a frame of their own.
#include "algorithms/alignment/align_to_site.h"
#include "algorithms/alignment/search/place_by_images.h"
#include "algorithms/simulation/props.h"
#include "tests/support/detection/lidar_with_camera.h"
#include "tests/support/detection/run_detector.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

const Eigen::Isometry3d kOwnFrame =
    Eigen::Translation3d(11, -7, 0.8) * Eigen::AngleAxisd(2.1, Eigen::Vector3d::UnitZ());
const SpinningLidar kSmallLidar = {.beams = 24, .columns = 512};

void ExpectPlaced(const Session& session, const SessionPlan& plan, double within_m) {
  for (size_t scan = 0; scan < plan.path.size(); ++scan) {
    const Eigen::Isometry3d truth = plan.path[scan] * session.scans->sensors()[0].T_body_sensor;
    const Eigen::Isometry3d error = truth.inverse() * session.alignment->T_site_sensor[scan];
    EXPECT_LT(error.translation().norm(), within_m);
    EXPECT_LT(Eigen::AngleAxisd(error.linear()).angle(), 0.02);
  }
}

TEST(PlacementTest, PlacesALidarByShapeAlone) {
  Place place = Warehouse({.scans = 16, .sensors = {kSmallLidar}});
  place.sessions[1].pose_error.T_session_world = kOwnFrame;
  Session before = MakeSession("before", SimulatedSession(place.sessions[0]));
  Session after = MakeSession("after", SimulatedSession(place.sessions[1]));

  ASSERT_OK(AlignPair(before, after));

  ExpectPlaced(after, place.sessions[1], 0.05);
  EXPECT_THAT(after.alignment->warnings,
              testing::ElementsAre(testing::HasSubstr("frame of its own")));
}

TEST(PlacementTest, PlacesACameraWhoseFrameIsOnItsSide) {
  Place place = Room({.scans = 18});
  place.sessions[1].pose_error.T_session_world =
      kOwnFrame * Eigen::AngleAxisd(1.3, Eigen::Vector3d::UnitX());
  Session before = MakeSession("before", SimulatedSession(place.sessions[0]));
  Session after = MakeSession("after", SimulatedSession(place.sessions[1]));

  ASSERT_OK(AlignPair(before, after));

  ExpectPlaced(after, place.sessions[1], 0.05);
}

TEST(PlacementTest, ImagesAloneFindThePoseOfADepthCameraAndOfALidar) {
  const Material mottled = {.contrast = 0.9F, .grain_m = 0.12F};
  const Scene scene{
      .objects = {Walls({6, 5, 2.6}), Box("mural", {0.1, 4, 2.2}, mottled).At({2.9, 0, 0})}};
  for (const bool lidar : {false, true}) {
    const auto session = [&](const Eigen::Vector3d& eye_m,
                             const Eigen::Isometry3d& T_session_world) {
      SessionPlan plan = {
          scene, DepthCamera{}, {LookAt(eye_m, {3, 0, 1.2})}, {.T_session_world = T_session_world}};
      if (lidar) plan.sensor = SpinningLidar{.noise_m = 0.005};
      return MakeSession("any", lidar ? RecordWithCamera(plan) : Record(SimulatedSession(plan)));
    };
    Session site = session({0.5, 0.2, 1.2}, Eigen::Isometry3d::Identity());
    Session lost = session({0.8, -0.3, 1.1}, kOwnFrame);
    Progress progress;
    ASSERT_OK(AlignToSite(site, {}, progress));
    Session* const placed[] = {&site};

    const auto guesses = GuessByImages(*SampleSession(lost, progress), placed, progress);

    ASSERT_OK(guesses);
    ASSERT_EQ(guesses->size(), 1) << "lidar: " << lidar;
    const Eigen::Isometry3d error = guesses->front() * kOwnFrame;
    EXPECT_LT((error * Eigen::Vector3d(0.8, -0.3, 1.1) - Eigen::Vector3d(0.8, -0.3, 1.1)).norm(),
              0.05);
    EXPECT_LT(Eigen::AngleAxisd(error.linear()).angle(), 0.02);
    EXPECT_TRUE(*lost.layers->Find({.method = "features"}));
  }
}

TEST(PlacementTest, RefusesAnotherPlace) {
  Session before = MakeSession(
      "before", SimulatedSession(Warehouse({.scans = 12, .sensors = {kSmallLidar}}).sessions[0]));
  Session after = MakeSession(
      "after", SimulatedSession(Street({.scans = 12, .sensors = {kSmallLidar}}).sessions[0]));

  EXPECT_THAT(AlignPair(before, after),
              FailsWith(StatusCode::kFailedPrecondition, "--initial-pose"));
  EXPECT_FALSE(after.alignment);
}

TEST(PlacementTest, ABareHallFitsTwoWaysUntilAnInitialPoseSettlesIt) {
  const Scene hall{.objects = {Walls({16, 10, 4})}};
  const Path path = Walk({{-5, 1, 1}, {5, 1, 1}}, 6);
  const SessionPlan plan = {hall, kSmallLidar, path, {.T_session_world = kOwnFrame}, 2};
  Session before = MakeSession("before", SimulatedSession({hall, kSmallLidar, path}));
  Session after = MakeSession("after", SimulatedSession(plan));

  EXPECT_THAT(AlignPair(before, after),
              FailsWith(StatusCode::kFailedPrecondition, "more than one way"));

  after.initial_T_site_session = Eigen::Translation3d(1.2, -0.8, 0) *
                                 Eigen::AngleAxisd(0.2, Eigen::Vector3d::UnitZ()) *
                                 kOwnFrame.inverse();
  ASSERT_OK(AlignPair(before, after));
  ExpectPlaced(after, plan, 0.03);
}

}  // namespace
}  // namespace revisit::simulation
