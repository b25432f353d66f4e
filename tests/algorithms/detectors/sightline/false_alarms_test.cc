// What looks like a change and is none. In each case the true change must still be found.
#include "algorithms/imaging/codec.h"
#include "algorithms/simulation/places.h"
#include "tests/support/detection/hall.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

using PointEdit = std::function<void(const Eigen::Isometry3f& pose, Eigen::Vector3f& point_m)>;

MemoryScanSource WithPoints(const SessionPlan& plan, const PointEdit& edit) {
  return Edited(plan, [&](size_t index, Scan& scan) {
    for (Eigen::Vector3f& point_m : std::get<PointCloud>(scan.data).points_m)
      edit(plan.path[index].cast<float>(), point_m);
  });
}

// Each scan is of the scene that `scene_at` gives for it.
MemoryScanSource WithScenes(const SessionPlan& plan, const std::function<Scene(size_t)>& scene_at) {
  return Edited(plan, [&](size_t index, Scan& scan) {
    SessionPlan moment = plan;
    moment.scene = scene_at(index);
    scan.data = *SimulatedSession(moment).Read(index);
  });
}

std::string UnlessOnlyTheCrateWent(const MemoryScanSource& before, const MemoryScanSource& after) {
  return simulation::UnlessOnlyTheCrateWent(
      revisit::RunDetector(MakeSession("before", before), MakeSession("after", after)));
}

// A single scan leaves gaps between a thing's faces, so the crate may come in pieces.
void ExpectOnlyPiecesOfTheCrate(const MemoryScanSource& before, const MemoryScanSource& after) {
  const auto found =
      revisit::RunDetector(MakeSession("before", before), MakeSession("after", after));
  ASSERT_OK(found);
  EXPECT_FALSE(found->changes.empty());
  for (const Change& change : found->changes) {
    EXPECT_EQ(change.kind, ChangeKind::kRemoved);
    EXPECT_LT((change.center_m - kHallCrateM).norm(), 1) << change.center_m.transpose();
  }
}

MemoryScanSource Plain(const SessionPlan& plan) { return Record(SimulatedSession(plan)); }

TEST(FalseAlarmTest, AVanThatKeepsPaceAndIsGlimpsedOnceAtEachPlace) {
  auto plans = HallSessions();
  plans[1].path = Walk({{-7, -1, 0.9}, {7, -1, 0.9}}, 4);
  const auto with_van = [&](size_t scan) {
    const double x_m = plans[1].path[scan].translation().x();
    return Hall().With(Box("van", {4.4, 1.2, 2}).At({x_m, -2.8, 0}));
  };
  EXPECT_EQ(UnlessOnlyTheCrateWent(Plain(plans[0]), WithScenes(plans[1], with_van)), "");
}

TEST(FalseAlarmTest, ThePersonWhoCarriesTheSensorAndWaitsAtTheStart) {
  auto plans = HallSessions();
  const auto carried = [](SessionPlan plan) {
    plan.path.insert(plan.path.begin(), 3, plan.path.front());
    return WithScenes(plan, [&](size_t scan) {
      const Eigen::Vector3d behind_m = plan.path[scan] * Eigen::Vector3d(-0.6, 0, 0);
      return plan.scene.With(Box("bearer", {0.3, 0.5, 1.7}).At({behind_m.x(), behind_m.y(), 0}));
    });
  };
  EXPECT_EQ(UnlessOnlyTheCrateWent(carried(plans[0]), carried(plans[1])), "");
}

TEST(FalseAlarmTest, ThePalletsOfARowBesideAStraightPathAreNotCarried) {
  auto plans = HallSessions(15);
  for (int slot = -7; slot <= 7; ++slot) {
    const Object pallet = Box(std::to_string(slot), {0.7, 0.7, 1.2}).At({1.0 * slot, 0.5, 0});
    plans[0].scene.objects.push_back(pallet);
    if (slot != 2) plans[1].scene.objects.push_back(pallet);
  }
  plans[0].scene = plans[0].scene.Without("crate");
  EXPECT_THAT(KindsOf(*RunDetector(plans)), testing::ElementsAre(ChangeKind::kRemoved));
}

TEST(FalseAlarmTest, TheTripodUnderASingleScan) {
  auto plans = HallSessions();
  const auto from = [](SessionPlan plan, const Eigen::Vector3d& foot_m) {
    plan.sensor = SpinningLidar{.beams = 200, .columns = 512, .fov_deg = 170, .noise_m = 0.005};
    plan.path = {Eigen::Isometry3d(Eigen::Translation3d(foot_m + Eigen::Vector3d(0, 0, 1.5)))};
    plan.scene = plan.scene.With(Box("tripod", {0.6, 0.6, 1}).At(foot_m));
    return Plain(plan);
  };
  ExpectOnlyPiecesOfTheCrate(from(plans[0], {-1, 1.5, 0}), from(plans[1], {2, 1, 0}));
}

TEST(FalseAlarmTest, TheImageOfTheCrateInAMirror) {
  auto plans = HallSessions();
  plans[1].path = Walk({{6, 1.5, 1}, {-6, 1.5, 1}}, 14);
  // The mirror hangs on the wall at y = 6, and returns the few rays that meet it squarely.
  const auto mirrored = [](const SessionPlan& plan) {
    SessionPlan beyond = plan;
    beyond.scene.objects.front() = Box("floor", {40, 40, 0.1}).At({0, 0, -0.1});
    beyond.scene.objects.push_back(Box("image of the far wall", {40, 0.1, 9}).At({0, 18, 0}));
    if (plan.scene.Find("crate") != nullptr)
      beyond.scene.objects.push_back(Box("image", {0.8, 0.8, 0.8}).At({1, 8, 0}, -0.3));
    const SimulatedSession images(beyond);
    return Edited(plan, [&](size_t index, Scan& scan) {
      if (index % 2 == 0) return;  // The others find it solid.
      const Eigen::Isometry3f pose = plan.path[index].cast<float>();
      const auto through_mirror = [&](const Eigen::Vector3f& point_m) {
        const Eigen::Vector3f ray_m = pose.linear() * point_m;
        const float share = (6 - pose.translation().y()) / ray_m.y();
        const Eigen::Vector3f at_m = pose.translation() + share * ray_m;
        return share > 0 && share < 1.02f && std::abs(at_m.x() - 1) < 3 && at_m.z() > 0.1f &&
               at_m.z() < 2;
      };
      std::vector<Eigen::Vector3f>& points_m = std::get<PointCloud>(scan.data).points_m;
      std::erase_if(points_m, through_mirror);
      std::ranges::copy_if(std::get<PointCloud>(*images.Read(index)).points_m,
                           std::back_inserter(points_m), through_mirror);
    });
  };
  EXPECT_EQ(UnlessOnlyTheCrateWent(mirrored(plans[0]), mirrored(plans[1])), "");
}

TEST(FalseAlarmTest, PolesFarAwayInSweepsThatMotionHasBent) {
  auto plans = HallSessions();
  for (SessionPlan& plan : plans) {
    plan.sensor = SpinningLidar{.beams = 48, .columns = 1024, .fov_deg = 30};
    plan.scene.objects.front() = Walls({70, 12, 4});
    for (const double y_m : {-2.0, 0.0, 2.0})
      plan.scene = plan.scene.With(Cylinder(std::to_string(y_m), 0.3, 4).At({-30, y_m, 0}));
  }
  // The seam of the sweep, which faces the poles, is recorded 40 cm further on.
  const auto bent = [](const Eigen::Isometry3f& pose, Eigen::Vector3f& point_m) {
    const Eigen::Vector3f world_m = pose * point_m;
    if (world_m.x() < -25) point_m = pose.inverse() * (world_m + Eigen::Vector3f(0.4f, 0, 0));
  };
  EXPECT_EQ(UnlessOnlyTheCrateWent(Plain(plans[0]), WithPoints(plans[1], bent)), "");
}

TEST(FalseAlarmTest, ACeilingThatSagsInOneWarpedScan) {
  auto plans = HallSessions();
  for (const int side : {0, 1}) {
    plans[side].sensor =
        SpinningLidar{.beams = 200, .columns = 720, .fov_deg = 150, .noise_m = 0.005};
    plans[side].path = {Eigen::Isometry3d(Eigen::Translation3d(2.0 * side, 1, 1))};
  }
  const auto warped = [](const Eigen::Isometry3f& pose, Eigen::Vector3f& point_m) {
    const Eigen::Vector3f world_m = pose * point_m;
    const float away_m2 = (world_m - Eigen::Vector3f(4, -1, 4)).squaredNorm();
    point_m.z() -= 0.3f * std::exp(-away_m2 / 3);
  };
  ExpectOnlyPiecesOfTheCrate(Plain(plans[0]), WithPoints(plans[1], warped));
}

TEST(FalseAlarmTest, TheCrateDoesNotGrowAlongAWetFloorThatReturnsNothing) {
  const auto plans = HallSessions();
  const auto wet = [](const Eigen::Isometry3f& pose, Eigen::Vector3f& point_m) {
    const Eigen::Vector3f world_m = pose * point_m;
    if (world_m.z() > 0.05f || (world_m - kHallCrateM.cast<float>()).norm() > 2.5f) return;
    point_m *= std::fmod(1000 * point_m.norm(), 1) < 0.5f ? 1.6f : 0;  // Mirrored, or lost.
  };
  EXPECT_EQ(UnlessOnlyTheCrateWent(Plain(plans[0]), WithPoints(plans[1], wet)), "");
}

TEST(FalseAlarmTest, RedAndBlueExchangedIsAWarning) {
  const Place place = Room({.scans = 14, .changes = 0, .passers_by = false});
  const MemoryScanSource swapped = Edited(place.sessions[1], [](size_t, Scan& scan) {
    std::optional<EncodedImage>& colour = std::get<DepthFrame>(scan.data).colour;
    Image<Rgb> image = *DecodeColour(colour.value());
    for (Rgb& pixel : image.pixels) std::swap(pixel[0], pixel[2]);
    colour = EncodeJpeg(image);
  });

  const auto found = revisit::RunDetector(MakeSession("before", Plain(place.sessions[0])),
                                          MakeSession("after", swapped));

  ASSERT_OK(found);
  EXPECT_THAT(KindsOf(*found), testing::IsEmpty());
  EXPECT_THAT(found->warnings, testing::Contains(testing::HasSubstr("order of red and blue")));
}

}  // namespace
}  // namespace revisit::simulation
