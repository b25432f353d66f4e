// Whether each object comes out alone, whole, and no larger than it is.
#include "algorithms/imaging/codec.h"
#include "tests/support/detection/hall.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

SessionPlan CameraOver(std::vector<Object> things, const Path& path, uint64_t seed) {
  things.push_back(Box("floor", {9, 9, 0.1}).At({0, 0, -0.1}));
  return {{.objects = std::move(things)}, DepthCamera{}, path, {}, seed};
}

TEST(PartsTest, ThingsThatTouchArePartedWhereTheirColoursDifferToo) {
  const Path above = {LookAt({-0.55, 0.15, 0.6}, {0, 0, 0})};
  const auto count_with_can_in = [&](Rgb colour) {
    const Object carton = Box("carton", {0.22, 0.25, 0.08}, {{200, 60, 50}});
    const Object can = Cylinder("can", 0.09, 0.13, {colour}).At({0.03, 0, 0.08});
    return RunDetector({CameraOver({}, above, 1), CameraOver({carton, can}, above, 2)})
        ->changes.size();
  };
  EXPECT_EQ(count_with_can_in({50, 90, 200}), 2);
  EXPECT_EQ(count_with_can_in({200, 60, 50}), 1);
}

TEST(PartsTest, AVeilAtItsEdgesDoesNotStretchAParcel) {
  const Path path = Walk({{-2.2, 0.2, 0.7}, {-1.2, 0.1, 0.7}}, 10);
  const Object wall = Box("wall", {0.1, 8, 3}).At({1.3, 0, 0});
  // Smoothing spreads each step in depth over five pixels.
  const auto veiled = [](const SessionPlan& plan) {
    const double units_per_m = DescribeSensor(plan.sensor).depth_units_per_m;
    return Edited(plan, [&](size_t, Scan& scan) {
      EncodedImage& depth = std::get<DepthFrame>(scan.data).depth;
      const Image<float> sharp_m = *DecodeDepth(depth, units_per_m);
      Image<uint16_t> smooth(sharp_m.width, sharp_m.height);
      for (int y = 0; y < smooth.height; ++y) {
        for (int x = 2; x + 2 < smooth.width; ++x) {
          const auto around_m = Eigen::Array<float, 5, 1>::Map(&sharp_m(x - 2, y));
          if (around_m.minCoeff() > 0) smooth(x, y) = std::lround(around_m.mean() * units_per_m);
        }
      }
      depth = EncodePng(smooth);
    });
  };

  const auto found = revisit::RunDetector(
      MakeSession("before", veiled(CameraOver({wall, Box("parcel", {0.4, 0.4, 0.4})}, path, 1))),
      MakeSession("after", veiled(CameraOver({wall}, path, 2))));

  ASSERT_OK(found);
  ASSERT_THAT(KindsOf(*found), testing::ElementsAre(ChangeKind::kRemoved));
  EXPECT_LT(found->changes[0].size_m.maxCoeff(), 0.55);
}

TEST(CloseUpTest, ACartonNearThePathIsFoundWhereTheCellIsSetByFarWalls) {
  const Scene yard{.objects = {Walls({50, 40, 14}), Box("shed", {6, 4, 4}).At({12, 12, 0})}};
  const SpinningLidar lidar = {.beams = 48, .columns = 400, .fov_deg = 60};
  const Object carton = Box("carton", {0.45, 0.45, 0.45}).At({0, 3.5, 0});

  const auto found = RunDetector(
      {SessionPlan{yard, lidar, Walk({{-4, 0, 1.5}, {4, 0, 1.5}}, 16), {}, 1},
       SessionPlan{yard.With(carton), lidar, Walk({{4, 0.5, 1.5}, {-4, 0.5, 1.5}}, 16), {}, 2}});

  ASSERT_OK(found);
  ASSERT_GT(found->smallest_change_m, 0.45);  // Far from the path, it would be missed.
  ASSERT_THAT(KindsOf(*found), testing::ElementsAre(ChangeKind::kAdded));
  EXPECT_LT((found->changes[0].center_m - Eigen::Vector3d(0, 3.5, 0.25)).norm(), 0.2);
}

}  // namespace
}  // namespace revisit::simulation
