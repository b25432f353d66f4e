#include "algorithms/layers/counts/ray_counter.h"

#include "tests/support/matchers.h"

namespace revisit::posterior {
namespace {

using testing::ElementsAre;

constexpr Sampling kSampling = {.typical_range_m = 5, .cell_m = 0.05};

TEST(RayCounterTest, CountsHitsPassesAndPath) {
  RayCounter counter(0.5);
  const Eigen::Isometry3f T_grid_sensor(Eigen::Translation3f(0.25, 0.25, -0.25));
  counter.Add({.returns_m = {{-5.125, 0, 0}, {-6, 0, 0}, {NAN, 0, 0}}, .free_m = {{-6, 0, 0}}},
              T_grid_sensor);
  const CountGrid counts = counter.Finish();
  EXPECT_EQ(counts.Get({0, 0, -1}), (Counts{0, 3, 3 * 128}));
  EXPECT_EQ(counts.Get({-9, 0, -1}), (Counts{0, 3, 3 * 256}));
  EXPECT_EQ(counts.Get({-10, 0, -1}), (Counts{1, 3, 2 * 256 + 192}));
  EXPECT_EQ(counts.Get({-12, 0, -1}), (Counts{1, 2, 2 * 128}));
  EXPECT_EQ(counts.Get({-13, 0, -1}), Counts());
}

TEST(RayCounterTest, ALidarsRayWithNoReturnIsFreeOnlyIfItsSensorSaysSo) {
  Sensor lidar{.max_range_m = 10};
  const PointCloud cloud = {{{3, 0, 0}, {0, 40, 0}, {NAN, 0, 0}, {INFINITY, 0, 0}}};
  EXPECT_TRUE(RaysOfScan(lidar, cloud, kSampling, 0.1)->free_m.empty());
  lidar.no_return_is_free = true;
  const Rays rays = *RaysOfScan(lidar, cloud, kSampling, 0.1);
  EXPECT_THAT(rays.returns_m, ElementsAre(Eigen::Vector3f(3, 0, 0)));
  EXPECT_THAT(rays.free_m, ElementsAre(Eigen::Vector3f(0, 10, 0)));
}

TEST(RayCounterTest, APixelThatIsTooNearIsNeverFree) {
  Sensor camera{.kind = SensorKind::kDepthCamera,
                .min_range_m = 0.5,
                .max_range_m = 4,
                .camera = PinholeCamera{3, 1, 1, 1, 1, 0}};
  const uint16_t depths_mm[] = {100, 0, 2000};
  const DepthFrame frame = {{ImageEncoding::kRawDepth16,
                             3,
                             1,
                             {reinterpret_cast<const char*>(depths_mm), sizeof(depths_mm)}}};
  EXPECT_TRUE(RaysOfScan(camera, frame, kSampling, 0.1)->free_m.empty());
  camera.no_return_is_free = true;
  const Rays rays = *RaysOfScan(camera, frame, kSampling, 0.1);
  EXPECT_EQ(rays.returns_m.size(), 1);
  EXPECT_THAT(rays.free_m, ElementsAre(Eigen::Vector3f(0, 0, 4)));
}

}  // namespace
}  // namespace revisit::posterior
