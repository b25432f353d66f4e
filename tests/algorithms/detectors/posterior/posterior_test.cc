#include <tbb/task_arena.h>

#include "algorithms/detectors/registry.h"
#include "algorithms/simulation/props.h"
#include "tests/support/detection/placed_sessions.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

const Object kCrate = Box("crate", {0.8, 0.6, 0.9}).At({0.3, 2, 0}, 0.4);

// Slats far narrower than a voxel.
Object Fence() {
  Object fence{"fence"};
  for (int slat = -12; slat <= 12; ++slat)
    fence = fence.With(Shape::kBox, {0.03, 0.02, 1.5}, {0.1 * slat, 0, 0}, {});
  return fence.At({0, -1.8, 0}, 0.2);
}

Object Plant() {
  Random random(1);
  Object plant{"plant"};
  for (int leaf = 0; leaf < 80; ++leaf) {
    const Eigen::Vector3d foot_m{random.Uniform(-0.4, 0.4), random.Uniform(-0.4, 0.4),
                                 random.Uniform(0.2, 1.2)};
    plant = plant.With(Shape::kSphere, {0.08, 0.08, 0.03}, foot_m, {});
  }
  return plant.At({-2.5, 1.8, 0});
}

// Each session takes its own path, at its own height.
SessionPlan HallSession(std::vector<Object> things, int session) {
  things.push_back(Walls({9, 7, 3}));
  const double side_m = session % 2 == 0 ? 0.5 : -0.4, height_m = 0.8 + 0.15 * session;
  return {.scene = {things},
          .sensor = SpinningLidar{.columns = 360},
          .path = Walk({{-3, side_m, height_m}, {3, -side_m, height_m}}, 10),
          .seed = session + 1u};
}

std::vector<Session> HallSessions(const std::vector<std::vector<Object>>& scenes) {
  std::vector<Session> sessions;
  for (int i = 0; i < std::ssize(scenes); ++i)
    sessions.push_back(TrulyPlaced(std::to_string(i), HallSession(scenes[i], i)));
  return sessions;
}

// Such as "added 0-1", with the sessions if the change names them. All must be near `place_m`.
std::vector<std::string> Summary(std::vector<Session> sessions, const Eigen::Vector3d& place_m,
                                 const Settings& settings = {}) {
  Progress progress;
  const Result<ChangeSet> found = Detect("posterior", settings, PointersTo(sessions), progress);
  EXPECT_OK(found);
  std::vector<std::string> lines;
  for (const Change& change : found->changes) {
    EXPECT_LT((change.center_m - place_m).head<2>().norm(), 0.4) << change.center_m;
    lines.emplace_back(ChangeKindName(change.kind));
    if (change.between) lines.back() += " " + change.between->before + "-" + change.between->after;
  }
  std::ranges::sort(lines);
  return lines;
}

using testing::ElementsAre;

TEST(PosteriorTest, FindsACrateButNotTheFenceAndPlantThatStayed) {
  for (const char* model : {"reflection", "decay_rate"}) {
    EXPECT_THAT(Summary(HallSessions({{Fence(), Plant()}, {Fence(), Plant(), kCrate}}), {0.3, 2, 0},
                        {{"model", model}}),
                ElementsAre("added"));
  }
}

TEST(PosteriorTest, FindsAFenceThatWent) {
  EXPECT_THAT(Summary(HallSessions({{Fence()}, {}}), {0, -1.8, 0}), ElementsAre("removed"));
}

TEST(PosteriorTest, SaysBetweenWhichSessionsEachChangeHappened) {
  for (const char* search : {"recursive", "streaming"}) {
    EXPECT_THAT(
        Summary(HallSessions({{}, {kCrate}, {kCrate}, {}}), {0.3, 2, 0}, {{"search", search}}),
        ElementsAre("added 0-1", "removed 2-3"));
  }
}

TEST(PosteriorTest, DatesAChangeWithinASessionByItsScans) {
  SessionPlan later = HallSession({}, 1);
  later.scene.passers_by = {{.object = kCrate, .start = 0.45, .end = 2}};
  Session before = TrulyPlaced("a", HallSession({}, 0)), after = TrulyPlaced("b", later);
  Progress progress;
  const Result<ChangeSet> found = Detect(
      "posterior", {{"breakpoints", "scans"}, {"search", "streaming"}}, before, after, progress);
  ASSERT_OK(found);
  ASSERT_EQ(found->changes.size(), 1);
  EXPECT_EQ(found->changes[0].between->before, "b");
  EXPECT_EQ(found->changes[0].details.at("before_scan"), "4");
  EXPECT_EQ(found->changes[0].details.at("after_scan"), "5");
}

TEST(PosteriorTest, GivesTheSameResultOnAnyNumberOfThreads) {
  const auto points_on = [](int threads) {
    std::vector<Session> sessions = HallSessions({{}, {kCrate}});
    Progress progress;
    return tbb::task_arena(threads).execute([&] {
      return Detect("posterior", {}, PointersTo(sessions), progress)->changes.at(0).after_points_m;
    });
  };
  EXPECT_EQ(points_on(1), points_on(4));
}

TEST(PosteriorTest, MapsEachVoxelSinceItsLastBreakpoint) {
  std::vector<Session> sessions;
  for (SessionPlan& plan : std::vector{HallSession({kCrate}, 0), HallSession({}, 1)}) {
    plan.sensor = SpinningLidar{.beams = 64};  // A voxel with only a ray or two cannot beat P1.
    sessions.push_back(TrulyPlaced(std::to_string(sessions.size()), plan));
  }
  MemoryLayerStore site_layers;
  Progress progress;
  const Result<SiteMap> map =
      MapSite(MapKind::kPosterior, {{"voxel_m", "0.1"}}, Dated(sessions), site_layers, progress);
  ASSERT_OK(map);
  const auto mean_of = [&](const char* value, const Eigen::AlignedBox3d& box_m) {
    Eigen::Vector2d sum = Eigen::Vector2d::Zero();
    for (size_t i = 0; i < map->geometry.points_m.size(); ++i) {
      if (box_m.contains(map->geometry.points_m[i]))
        sum += Eigen::Vector2d(map->geometry.values.at(value)[i], 1);
    }
    return sum.x() / sum.y();
  };
  const Eigen::AlignedBox3d crate_m(Eigen::Vector3d(-0.3, 1.4, 0.4),
                                    Eigen::Vector3d(0.9, 2.6, 0.8));
  const Eigen::AlignedBox3d wall_m(Eigen::Vector3d(-2, -3.7, 0.5), Eigen::Vector3d(2, -3.3, 1.5));
  EXPECT_LT(mean_of("mean", crate_m), 0.2);
  EXPECT_GT(mean_of("since", crate_m), 0.7);
  EXPECT_GT(mean_of("mean", wall_m), 0.5);
  EXPECT_LT(mean_of("since", wall_m), 0.2);
  EXPECT_THAT(mean_of("variance", wall_m), testing::AllOf(testing::Gt(0), testing::Lt(1.0 / 12)));
}

}  // namespace
}  // namespace revisit::simulation
