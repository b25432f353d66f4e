#include <tbb/task_arena.h>

#include "algorithms/imaging/grey.h"
#include "algorithms/scoring/point_metrics.h"
#include "tests/support/detection/run_detector.h"
#include "tests/support/detection/small_town.h"
#include "tests/support/matchers.h"

namespace revisit {
namespace {

using testing::ElementsAre;

constexpr double kHalfSurveySpacingM = 0.2;

double ErrorM(const Session& flight, const simulation::Town& town) {
  return scoring::TrajectoryErrorM(flight.alignment->T_site_sensor, TruePoses(town.flight),
                                   /*aligned=*/false);
}

void ExpectBothBuildings(const ChangeSet& found, const scoring::Truth& truth) {
  const scoring::PointMetrics points = scoring::ScorePoints(found, truth);
  EXPECT_EQ(scoring::ScoreChanges(found, truth).found, 2);
  EXPECT_GT(std::min({points.added.recall, points.added.precision, points.removed.recall,
                      points.removed.precision}),
            0.85)
      << Describe(points);
}

TEST(PriorMapTest, PlacesAFlightOnASurveyAndFindsBothBuildings) {
  const simulation::Town town = MakeTown(SmallTown(18));
  Session survey = MakeSession("survey", SurveyOf(town));
  Session flight = SessionOfFlight(town.flight);
  ASSERT_OK(AlignPair(survey, flight));
  Progress progress;

  const ChangeSet found = *Detect("priormap", {}, survey, flight, progress);
  const ChangeSet by_paper = *Detect("priormap", {{"preset", "paper"}}, survey, flight, progress);

  EXPECT_LT(ErrorM(flight, town), kHalfSurveySpacingM);
  ExpectBothBuildings(found, TruthOf(town));
  EXPECT_EQ(found.changes.size(), 2);
  EXPECT_THAT(found.warnings, ElementsAre(testing::HasSubstr("'survey' is coarse")));
  EXPECT_LT(found.coverage, 0.5);  // Roofs and back yards were not seen.
  EXPECT_GT(scoring::ScorePoints(by_paper, TruthOf(town)).added.recall, 0.85);
}

TEST(PriorMapTest, TakesTheDriftOutOfARobotsOwnPoses) {
  const simulation::Town town = MakeTown(SmallTown(18, 2));
  Session survey = MakeSession("survey", SurveyOf(town));
  const Eigen::Isometry3d T_session_site(Eigen::Translation3d(5e5, -4e6, 30));
  Session flight = SessionOfFlight(town.flight, [&](size_t i, Sensor& sensor, Scan& scan) {
    Eigen::Isometry3d pose = town.flight.SensorPose(i) * sensor.T_body_sensor.inverse();
    pose.translation() *= 1.02;
    scan.header.T_session_body =
        T_session_site * Eigen::AngleAxisd(2e-4 * i, Eigen::Vector3d::UnitZ()) * pose;
  });
  flight.initial_T_site_session = Eigen::Translation3d(3, -3, 0) *
                                  Eigen::AngleAxisd(0.4, Eigen::Vector3d::UnitZ()) *
                                  T_session_site.inverse();

  ASSERT_OK(AlignPair(survey, flight));

  // The poses given end 1.7 m off.
  EXPECT_LT(ErrorM(flight, town), kHalfSurveySpacingM);
}

TEST(PriorMapTest, FindsItsPlaceAgainAfterDarknessWithoutAnImu) {
  const simulation::Town town = MakeTown(SmallTown(22, 3));
  Session survey = MakeSession("survey", SurveyOf(town));
  Session flight = SessionOfFlight(town.flight, [](size_t i, Sensor& sensor, Scan& scan) {
    sensor.imu.reset();
    auto& pair = std::get<StereoPair>(scan.data);
    if (i >= 50 && i < 63) pair.left = pair.right = EncodeGreyJpeg(Image<uint8_t>(400, 224));
  });

  ASSERT_OK(AlignPair(survey, flight));

  const Eigen::Isometry3d miss =
      town.flight.SensorPose(109).inverse() * flight.alignment->T_site_sensor.back();
  EXPECT_LT(miss.translation().norm(), 0.4);  // It coasted for 8 m of the 11 that it flew.
  EXPECT_THAT(flight.alignment->warnings,
              testing::Contains(testing::HasSubstr("tracking was lost")));
}

TEST(PriorMapTest, AStereoSessionIsPlacedTheSameOnAnyNumberOfThreads) {
  const simulation::Town town = MakeTown(SmallTown(5));
  const auto place = [&](int threads) {
    Session survey = MakeSession("survey", SurveyOf(town));
    Session flight = SessionOfFlight(town.flight);
    tbb::task_arena(threads).execute([&] { EXPECT_OK(AlignPair(survey, flight)); });
    return flight.alignment.value().T_site_sensor.back().matrix();
  };

  EXPECT_EQ(place(1), place(tbb::task_arena::automatic));
}

TEST(PriorMapTest, EveryDetectorTakesTwoStereoSessions) {
  using simulation::Box;
  const simulation::Material paint = {{130, 130, 130}, 0.3F, 0.01F};
  const simulation::Scene bare{
      .objects = {Box("floor", {8, 8, 0.1}, paint).At({2, 0, -0.1}),
                  Box("wall", {0.1, 8, 3}, paint).At({3.5, 0, 0}),
                  Box("cupboard", {1, 1, 2}, paint).At({2.8, 1.5, 0}, 0.3)}};
  const auto film = [](const simulation::Scene& scene, uint64_t seed) {
    const auto route = [](double time_s) {
      return simulation::LookAt({0, time_s / 3 - 1, 1.3}, {2, 0, 0.6});
    };
    return SessionOfFlight(
        simulation::Flight({scene, {320, 240, 65, 0.25, 0, 3}, route, 16, seed}));
  };
  Session before = film(bare, 1);
  Session after = film(bare.With(Box("crate", {0.4, 0.4, 0.4}, paint).At({2, -0.2, 0})), 2);
  ASSERT_OK(AlignPair(before, after));
  after.layers = std::make_shared<MemoryLayerStore>();  // Layers can always be rebuilt.

  for (const DetectorSpec& detector : ListDetectors()) {
    Progress progress;
    const Result<ChangeSet> found = Detect(detector.name, {}, before, after, progress);

    ASSERT_OK(found) << detector.name;
    ASSERT_FALSE(found->changes.empty()) << detector.name;
    EXPECT_EQ(found->changes[0].kind, ChangeKind::kAdded) << detector.name;
    // The site's origin is where the first flight began.
    EXPECT_NEAR(found->changes[0].center_m.head<2>().norm(), 2.1, 0.2) << detector.name;
  }
}

TEST(PriorMapTest, WorksForALidarAndADepthCamera) {
  for (const simulation::Place& place :
       {simulation::Warehouse({.seed = 2, .scans = 20, .changes = 3}),
        simulation::Room({.seed = 2, .scans = 18, .changes = 3})}) {
    const simulation::SessionPair pair = Pair(place);

    const scoring::Score score =
        scoring::ScoreChanges(*RunDetector(pair.before, pair.after, "priormap"), pair.truth);

    EXPECT_GE(score.objects, 3);
    EXPECT_GE(score.f1(), 0.75) << Describe(score);
  }
}

TEST(PriorMapTest, NothingIsNewWhereThePriorNeverReached) {
  using simulation::Box;
  const simulation::Scene near{.objects = {Box("yard", {12, 12, 0.1}).At({0, 0, -0.1}),
                                           Box("shed", {2, 3, 2}).At({-3, 3, 0}),
                                           Box("hut", {3, 2, 2}).At({-2, -4, 0}, 0.4)}};
  const simulation::Scene all =
      near.With(Box("crate", {1, 1, 1}).At({3, 2, 0})).With(Box("beyond", {2, 6, 3}).At({9, 0, 0}));
  const simulation::Path path = simulation::Walk({{-4, 0, 2.5}, {4, -1, 2.5}}, 10);
  const simulation::SpinningLidar lidar = {.beams = 48, .columns = 512, .fov_deg = 100};
  const auto detect = [&](const Settings& settings) {
    return *RunDetector(
        MakeSession("survey", Survey(simulation::SimulatedSession({near, lidar, path}), 0.05)),
        MakeSession("later", simulation::SimulatedSession({all, lidar, path})), "priormap",
        settings);
  };

  const ChangeSet found = detect({});

  ASSERT_THAT(KindsOf(found), ElementsAre(ChangeKind::kAdded));
  EXPECT_NEAR(found.changes[0].center_m.x(), 3, 0.2);
  EXPECT_GT(detect({{"confirm", "false"}}).changes.at(0).center_m.x(), 7);
}

}  // namespace
}  // namespace revisit
