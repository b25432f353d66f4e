#include "algorithms/layers/views/scan_view.h"

#include <numbers>

#include "algorithms/layers/surface/surface_layer.h"
#include "algorithms/layers/views/sweep_view.h"
#include "algorithms/simulation/props.h"
#include "tests/support/detection/run_detector.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

const Scene kHall{.objects = {Walls({10, 8, 4})}};
const Eigen::Isometry3d kFacingWall = LookAt({1, 0, 1}, {5, 0, 1});

TEST(ScanViewTest, TellsFreeSpaceFromSurfaceAndFromTheUnseen) {
  for (const SensorModel& model :
       std::vector<SensorModel>{DepthCamera{}, SpinningLidar{}, RosetteLidar{}}) {
    const SimulatedSession session({kHall, model, {kFacingWall}});
    const Sensor& sensor = session.sensors()[0];
    const auto view =
        MakeScanView(sensor, *session.Read(0), *MeasureSampling(sensor, *session.Read(0)));
    ASSERT_OK(view);
    const std::unique_ptr<ScanView> rays = (*view)->WithoutPoints();
    const auto judge = [&](const Eigen::Vector3d& point_m) {
      return rays->Judge(((kFacingWall * sensor.T_body_sensor).inverse() * point_m).cast<float>(),
                         0.12f);
    };

    EXPECT_EQ(judge({3, 0.1, 1}), RayOutcome::kPassed);
    EXPECT_EQ(judge({5, 0.1, 1}), RayOutcome::kEnded);
    EXPECT_EQ(judge({6, 0.1, 1}), RayOutcome::kUnknown);    // Behind the wall.
    EXPECT_EQ(judge({1.2, 0, 3}), RayOutcome::kUnknown);    // Overhead, out of view.
    EXPECT_NE(judge({4.5, 0, 0.03}), RayOutcome::kPassed);  // Rays only graze the floor.
  }
}

TEST(ScanViewTest, BoundsHoldTheSensorAndItsReturnsAndEndAtTheWall) {
  for (const SensorModel& model : std::vector<SensorModel>{DepthCamera{}, SpinningLidar{}}) {
    const SimulatedSession session({kHall, model, {kFacingWall}});
    const Sensor& sensor = session.sensors()[0];
    const auto view =
        MakeScanView(sensor, *session.Read(0), *MeasureSampling(sensor, *session.Read(0)));
    ASSERT_OK(view);
    PointCloud cloud;
    (*view)->GetPoints(cloud);
    const Eigen::Vector3d behind_wall_m =
        (kFacingWall * sensor.T_body_sensor).inverse() * Eigen::Vector3d(6, 0, 1);

    const Eigen::AlignedBox3f bounds = (*view)->BoundsOfRays();

    EXPECT_TRUE(bounds.contains(Eigen::Vector3f::Zero()));
    EXPECT_TRUE(std::ranges::all_of(cloud.points_m,
                                    [&](const auto& point_m) { return bounds.contains(point_m); }));
    EXPECT_FALSE(bounds.contains(behind_wall_m.cast<float>()));
  }
}

TEST(ScanViewTest, BinsEachReturnOfASweepWhoseSizeFillsNoVector) {
  const SweepGrid grid = {.columns = 360, .bins_per_rad = 10, .step_m = 0.01f};
  std::vector<Eigen::Vector3f> points_m(35, {1, 2, 2});
  points_m.push_back({-2000, -1000, 0});
  points_m.push_back({4, -1, -8});

  const SweepBins bins = BinSweep(points_m, grid);

  ASSERT_EQ(bins.steps.size(), 37);
  const auto bin = [&](int i) { return std::tuple(bins.columns[i], bins.rows[i], bins.steps[i]); };
  EXPECT_EQ(bin(0), std::tuple(63, 7, 300));
  EXPECT_EQ(bin(35), std::tuple(206, 0, SweepGrid::kNoReturn - 1));
  EXPECT_EQ(bin(36), std::tuple(345, -9, 900));
  EXPECT_EQ(std::pair(bins.lowest_row, bins.highest_row), std::pair(-9, 7));
  EXPECT_EQ(bins.bounds.min(), Eigen::Vector3f(-2000, -1000, -8));
  EXPECT_EQ(bins.bounds.max(), Eigen::Vector3f(4, 2, 2));
}

TEST(ScanViewTest, AzimuthIsWithinATenthOfADegree) {
  for (double turns = 0.0005; turns < 1; turns += 0.001) {
    const double angle_rad = 2 * std::numbers::pi * turns;
    EXPECT_NEAR(
        AzimuthTurns(Eigen::Vector3d(std::cos(angle_rad), std::sin(angle_rad), 3).cast<float>()),
        turns, 0.1 / 360);
  }
}

TEST(SurfaceLayerTest, MeasuresNoiseAndReadsOnlyTheTilesAskedFor) {
  const SimulatedSession simulated(
      {kHall, SpinningLidar{.noise_m = 0.02}, Walk({{-3, 0, 1}, {3, 0, 1}}, 5)});
  Session session = MakeSession("hall", simulated);
  session.alignment = Alignment{.T_site_sensor = simulated.plan().path};
  Progress progress;

  const auto whole = LoadSurface(session, {0, 0, 0}, nullptr, progress);
  session.scans = nullptr;  // The second call must need nothing but the layer.
  session.cache = nullptr;
  const auto part = LoadSurface(
      session, {0, 0, 0}, [](const auto& tile) { return tile.min().x() < -4; }, progress);

  ASSERT_OK(whole);
  ASSERT_OK(part);
  EXPECT_NEAR(whole->noise.SigmaM(4), 0.015, 0.005);  // Range noise shrinks on slanted surfaces.
  EXPECT_EQ(part->whole_size, whole->points_m.size());
  EXPECT_GT(part->points_m.size(), 0);
  EXPECT_LT(part->points_m.size(), whole->points_m.size() / 2);
}

}  // namespace
}  // namespace revisit::simulation
