#include "algorithms/simulation/simulated_session.h"

#include "algorithms/imaging/codec.h"
#include "algorithms/simulation/props.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

const Scene kWallAt3m{.objects = {Box("wall", {1, 40, 40}, {{200, 100, 50}, 0}).At({3.5, 0, -20})}};
const Path kAtOrigin(2, Eigen::Isometry3d::Identity());

std::vector<Eigen::Vector3f> CloudOf(const ScanSource& scans, size_t index) {
  return std::get<PointCloud>(*scans.Read(index)).points_m;
}

TEST(RayCasterTest, MeetsEachShapeWhereGeometrySays) {
  const auto range_m = [](const Object& object, const Eigen::Vector3f& from_m) {
    return RayCaster({&object, 1}, from_m).Cast(Eigen::Vector3f::UnitX()).range_m;
  };

  EXPECT_NEAR(range_m(Box("", {2, 2, 2}).At({5, 0, 0}, M_PI / 4), {0, 0, 1}), 5 - M_SQRT2, 1e-5);
  EXPECT_NEAR(range_m(Cylinder("", 2, 2).At({5, 0, 0}), {0, 0.6, 1.9}), 4.2, 1e-5);
  EXPECT_NEAR(range_m(Sphere("", 2).At({5, 0, 0}), {0, 0, 1.6}), 4.2, 1e-5);
  EXPECT_EQ(range_m(Cylinder("", 2, 2).At({5, 0, 0}), {0, 0, 2.1}), kNoHit);
  EXPECT_EQ(range_m(Sphere("", 2).At({-5, 0, 0}), {0, 0, 1}), kNoHit);
}

TEST(RayCasterTest, AgreesWithTryingEverySolid) {
  Random random(1);
  std::vector<Object> objects;
  std::vector<Solid> solids;
  for (int i = 0; i < 60; ++i) {
    objects.push_back(
        FloorThing(random).At({random.Normal(2), random.Normal(2), random.Normal(1)}, i));
    for (const Part& part : objects[i].parts)
      solids.emplace_back(part, objects[i].T_world_object, i);
  }
  const RayCaster caster(objects, {0.1F, 0.2F, 0.3F});

  int hits = 0;
  for (const Eigen::Vector3f& ray : RayDirections(SpinningLidar{.beams = 9, .columns = 200}, 0)) {
    float nearest_m = kNoHit;
    for (const Solid& solid : solids)
      nearest_m = std::min(nearest_m, solid.Enter(caster.origin_m(), ray));
    ASSERT_EQ(caster.Cast(ray).range_m, nearest_m);
    hits += nearest_m < kNoHit;
  }
  EXPECT_GT(hits, 300);
}

TEST(SimulatedSessionTest, ACameraReadsDepthAlongItsAxisWithTheStatedNoise) {
  const SimulatedSession session({kWallAt3m, DepthCamera{.noise_m = 0.002}, kAtOrigin});

  const auto depth = DecodeDepth(std::get<DepthFrame>(*session.Read(0)).depth, 1000);

  ASSERT_OK(ValidateSensor(session.sensors()[0]));
  const Eigen::ArrayXf errors_m = Eigen::ArrayXf::Map(depth->pixels.data(), 320L * 240) - 3;
  EXPECT_NEAR(errors_m.mean(), 0, 0.0005);
  EXPECT_NEAR(std::sqrt(errors_m.square().mean()), 0.002 * 3 * 3, 0.0005);
}

TEST(SimulatedSessionTest, ColourFollowsThePaintAndTheExposure) {
  Scene scene = kWallAt3m;
  scene.light = {.ambient = 1, .gain = {0.5, 1, 2}, .flicker = 0};
  const SimulatedSession session({scene, DepthCamera{32, 24}, kAtOrigin});

  const auto image = DecodeColour(*std::get<DepthFrame>(*session.Read(0)).colour);

  for (const int level : (*image)(16, 12)) EXPECT_NEAR(level, 100, 8);
}

TEST(SimulatedSessionTest, AScanIsAlwaysTheSameAndItsNoiseIsItsOwn) {
  const SessionPlan plan{kWallAt3m, SpinningLidar{.beams = 1}, kAtOrigin};

  EXPECT_EQ(CloudOf(SimulatedSession(plan), 1), CloudOf(Record(SimulatedSession(plan)), 1));
  EXPECT_NE(CloudOf(SimulatedSession(plan), 1), CloudOf(SimulatedSession(plan), 0));
}

TEST(SimulatedSessionTest, ARosetteStaysInItsConeAndDoesNotRepeat) {
  const RosetteLidar lidar{.rays = 2000, .fov_deg = 60};

  for (const auto& ray : RayDirections(lidar, 0)) ASSERT_GE(ray.x(), std::cos(M_PI / 6) - 1e-6);
  EXPECT_GT((RayDirections(lidar, 0)[7] - RayDirections(lidar, 1)[7]).norm(), 0.01);
}

TEST(SimulatedSessionTest, APasserByIsThereOnlyInItsTime) {
  Scene scene = kWallAt3m;
  scene.passers_by = {{Box("cart", {1, 1, 1}).At({1.5, 0, -0.5}), {0, 5, 0}, 0.5, 1}};
  const SimulatedSession session({scene, SpinningLidar{.beams = 1, .noise_m = 0}, kAtOrigin});

  EXPECT_NEAR(CloudOf(session, 0)[0].x(), 3, 1e-5);
  EXPECT_NEAR(CloudOf(session, 1)[0].x(), 1, 1e-5);
}

TEST(SimulatedSessionTest, DriftGrowsFromNothingToItsStatedSize) {
  const Path path = Walk({{0, 0, 0}, {9, 0, 0}, {9, 10, 0}}, 20);

  const Path reported = ReportedPath(path, {.drift_m = 0.2}, 5);

  double largest_m = 0;
  for (size_t i = 0; i < path.size(); ++i) {
    largest_m = std::max(largest_m, (reported[i].translation() - path[i].translation()).norm());
  }
  EXPECT_TRUE(path[12].isApprox(LookAt({9, 3, 0}, {9, 4, 0})));
  EXPECT_TRUE(reported[0].isApprox(path[0]));
  EXPECT_NEAR(largest_m, 0.2, 1e-9);
}

TEST(SimulatedSessionTest, ASurveyIsOneExactCloudInTheSessionsFrame) {
  SessionPlan plan{kWallAt3m, DepthCamera{.width_px = 40, .height_px = 30, .noise_m = 0},
                   Orbit({0, 0, 0}, {3, 0, 0}, 3, 0.1)};
  plan.pose_error.T_session_world = Eigen::Translation3d(5e6, 0, 0);

  const MemoryScanSource survey = Survey(SimulatedSession(plan), 0.1);

  ASSERT_EQ(survey.headers().size(), 1);
  EXPECT_EQ(survey.sensors()[0].kind, SensorKind::kSurvey);
  EXPECT_GT(CloudOf(survey, 0).size(), 500);
  for (const Eigen::Vector3f& point_m : CloudOf(survey, 0)) {
    ASSERT_NEAR((*survey.headers()[0].T_session_body * point_m.cast<double>()).x(), 5e6 + 3, 0.001);
  }
}

}  // namespace
}  // namespace revisit::simulation
