#include <gmock/gmock.h>
#include <tbb/task_arena.h>

#include "algorithms/imaging/codec.h"
#include "algorithms/simulation/find_truth.h"
#include "tests/support/detection/placed_sessions.h"
#include "tests/support/detection/run_detector.h"
#include "tests/support/tabletop.h"

namespace revisit::simulation {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::UnorderedElementsAre;

constexpr DepthCamera kSmallCamera{
    .width_px = 160, .height_px = 120, .noise_m = 0.0006, .colour = false};

SessionPlan AroundTable(Scene scene, uint64_t seed, double height_m = 1.5) {
  return {std::move(scene),
          kSmallCamera,
          Orbit({1.3, 0.1 * seed, height_m}, {0, 0, height_m - 0.8}, 12),
          {},
          seed};
}

ChangeSet Planesdf(Session& before, Session& after, const Settings& settings = {}) {
  Progress progress;
  return *Detect("planesdf", settings, before, after, progress);
}

ChangeSet Planesdf(const SessionPlan& earlier, const SessionPlan& later,
                   const Settings& settings = {}) {
  Session before = TrulyPlaced("before", earlier);
  Session after = TrulyPlaced("after", later);
  return Planesdf(before, after, settings);
}

Object Carton(std::string name, double x_m) {
  return Box(std::move(name), {0.16, 0.12, 0.2}).At({x_m, 0, kTabletopM});
}

class PlanesdfFinderTest : public testing::TestWithParam<const char*> {};
INSTANTIATE_TEST_SUITE_P(, PlanesdfFinderTest, testing::Values("ransac", "clustering"));

TEST_P(PlanesdfFinderTest, FindsEveryChangeOnATableThatIsNotLevelInItsFrame) {
  auto plans = TabletopSessions(1, kSmallCamera, 14);
  const Eigen::Isometry3d T_session_world =
      Eigen::Translation3d(5e5, 4e6, 30) * Eigen::AngleAxisd(0.4, Eigen::Vector3d::UnitX());
  for (SessionPlan& plan : plans) plan.pose_error.T_session_world = T_session_world;
  const SimulatedSession before(plans[0]), after(plans[1]);

  const ChangeSet found = *RunDetector(before, after, "planesdf", {{"planes", GetParam()}});

  const scoring::Score score = ScoreChanges(found, FindTruth(before, after, 0.03));
  EXPECT_GE(score.objects, 6);
  EXPECT_EQ(score.f1(), 1) << Describe(score);
}

TEST(PlanesdfTest, NamesThePlaneAndDrawsItAndReportsOnceWhatTwoPlanesHold) {
  const Scene bare = BareTable().With(Box("board", {0.04, 0.9, 0.6}).At({-0.6, 0, kTabletopM}));

  const ChangeSet found =
      Planesdf(AroundTable(bare, 1), AroundTable(bare.With(Carton("new", -0.42)), 2));

  ASSERT_THAT(KindsOf(found), ElementsAre(ChangeKind::kAdded));
  const auto& details = found.changes[0].details;
  EXPECT_EQ(details.at("plane_kind"), "horizontal");
  const std::string& center = details.at("plane_center");
  EXPECT_NEAR(std::stod(center.substr(center.rfind(',') + 1)), kTabletopM, 0.01);
  const Image<Rgb> picture =
      *DecodeColour(*IdentifyImage(found.attachments.at(details.at("picture"))));
  EXPECT_THAT(picture.pixels, Contains(Rgb{0, 114, 178}));
}

TEST(PlanesdfTest, FindsTheThingThatAnotherHasDisplacedButNotOneUnderSomethingNew) {
  const Object mug = Cylinder("mug", 0.1, 0.12).At({0, 0, kTabletopM});
  const Object lamp =
      Cylinder("lamp", 0.07, 0.2).With(Shape::kCylinder, {0.26, 0.26, 0.1}, {0, 0, 0.2}, {});
  const auto after_the_mug = [&](const Scene& later) {
    return KindsOf(
        Planesdf(AroundTable(BareTable().With(mug), 1, 1.3), AroundTable(later, 2, 1.3)));
  };

  EXPECT_THAT(
      after_the_mug(BareTable().With(Cylinder("bottle", 0.09, 0.26).At({0, 0, kTabletopM}))),
      UnorderedElementsAre(ChangeKind::kRemoved, ChangeKind::kAdded));
  EXPECT_THAT(after_the_mug(BareTable().With(mug).With(lamp.At({0.12, 0, kTabletopM}))),
              ElementsAre(ChangeKind::kAdded));
}

TEST(PlanesdfTest, FindsAThingOnAWall) {
  const Scene hung = BareTable().With(Box("clock", {0.1, 0.4, 0.4}).At({2.2, 0, 0.7}));

  const ChangeSet found = Planesdf(AroundTable(hung, 1), AroundTable(BareTable(), 2));

  ASSERT_THAT(KindsOf(found), ElementsAre(ChangeKind::kRemoved));
  EXPECT_EQ(found.changes[0].details.at("plane_kind"), "vertical");
}

TEST(PlanesdfTest, ReportsTheWholeOfAThingTallerThanTheVolume) {
  Session before = TrulyPlaced("before", AroundTable(BareTable(), 1));
  Session after = TrulyPlaced(
      "after",
      AroundTable(BareTable().With(Cylinder("vase", 0.14, 0.55).At({0, 0, kTabletopM})), 2));

  const ChangeSet whole = Planesdf(before, after);
  const ChangeSet cut = Planesdf(before, after, {{"whole_objects", "false"}});

  ASSERT_EQ(whole.changes.size(), 1);
  EXPECT_NEAR(whole.changes[0].size_m.z(), 0.55, 0.05);
  EXPECT_LT(cut.changes.at(0).size_m.z(), 0.31);
}

TEST(PlanesdfTest, LooksUnderALowTable) {
  const Scene room{.objects = {Walls({9, 9, 2.5}), Table({0.5, 0.5, 0.29})}};
  const auto plan = [](const Scene& scene, uint64_t seed) {
    SessionPlan low{scene, kSmallCamera, Orbit({1, 0, 0.42}, {0, 0, 0}, 12), {}, seed};
    for (const auto& pose : Orbit({0.8, 0, 1}, {0, 0, 0}, 4)) low.path.push_back(pose);
    return low;
  };
  Session before = TrulyPlaced("before", plan(room, 1));
  Session after = TrulyPlaced("after", plan(room.With(Sphere("ball", 0.12)), 2));

  const ChangeSet found = Planesdf(before, after);

  ASSERT_THAT(KindsOf(found), ElementsAre(ChangeKind::kAdded));
  EXPECT_LT((found.changes[0].center_m - Eigen::Vector3d(0, 0, 0.06)).norm(), 0.03);
  EXPECT_THAT(Planesdf(before, after, {{"look_under", "false"}}).changes, IsEmpty());
}

TEST(PlanesdfTest, FindsAThingOnTheCushionsOfASofa) {
  Object sofa = Box("sofa", {1.2, 0.8, 0.42});
  for (int i = 0; i < 24; ++i) {
    const int row = i / 6;
    sofa = sofa.With(Shape::kSphere, {0.3, 0.3, 0.12},
                     {0.18 * (i % 6 - 2.5), 0.17 * (row - 1.5), 0.38 + 0.02 * (i * i % 3)}, {});
  }
  const Scene room{.objects = {Walls({4.5, 4, 2.5}), sofa}};

  const ChangeSet found =
      Planesdf(AroundTable(room, 1, 1.3),
               AroundTable(room.With(Sphere("ball", 0.16).At({0, 0, 0.49})), 2, 1.3));

  ASSERT_THAT(KindsOf(found), ElementsAre(ChangeKind::kAdded));
  EXPECT_LT((found.changes[0].center_m - Eigen::Vector3d(0, 0, 0.59)).norm(), 0.04);
}

// The later session is 10 cm out, and nothing aligns it. Counts the reports on the table.
std::pair<int, int> RightAndWrongWithDrift(const Eigen::Vector3d& direction,
                                           const Settings& settings) {
  const Scene kept = BareTable().With(Carton("kept", -0.3));
  SessionPlan drifted = AroundTable(kept, 2);
  drifted.pose_error.T_session_world.translation() = 0.1 * direction.normalized();
  std::pair<int, int> counts;
  for (const Change& change :
       Planesdf(AroundTable(kept.With(Carton("gone", 0.3)), 1), drifted, settings).changes) {
    if (change.center_m.head<2>().norm() > 0.7 || change.center_m.z() < kTabletopM) continue;
    const bool right =
        change.kind == ChangeKind::kRemoved && std::abs(change.center_m.x() - 0.3) < 0.03;
    ++(right ? counts.first : counts.second);
  }
  return counts;
}

TEST(PlanesdfTest, APlaneAbsorbsDriftAlongItsNormalButNotAlongItself) {
  const Settings alone = {{"pool_drift", "false"}};
  EXPECT_EQ(RightAndWrongWithDrift({0, 0, 1}, alone), std::pair(1, 0));
  EXPECT_GT(RightAndWrongWithDrift({0, 1, 0}, alone).second, 0);
}

TEST(PlanesdfTest, PlanesTogetherAbsorbDriftInAnyDirection) {
  EXPECT_EQ(RightAndWrongWithDrift({0, 0, -1}, {}), std::pair(1, 0));
  EXPECT_EQ(RightAndWrongWithDrift({1, 1, 0}, {}), std::pair(1, 0));
  EXPECT_EQ(RightAndWrongWithDrift({1, -1, 1}, {}), std::pair(1, 0));
}

TEST(PlanesdfTest, ComparesSurveysByClustering) {
  const auto survey = [](const Scene& scene, uint64_t seed) {
    SessionPlan plan = AroundTable(scene, seed);
    plan.sensor = DepthCamera{.max_range_m = 2.2, .noise_m = 0.0005, .colour = false};
    return MakeSession("survey", Survey(SimulatedSession(plan), 0.01));
  };

  const ChangeSet found = *RunDetector(survey(BareTable().With(Carton("gone", 0.3)), 1),
                                       survey(BareTable(), 2), "planesdf");

  ASSERT_THAT(KindsOf(found), ElementsAre(ChangeKind::kRemoved));
  EXPECT_NEAR(found.changes[0].center_m.x(), 0.3, 0.02);
}

TEST(PlanesdfTest, WarnsOfASessionWithNoPlane) {
  Object rock = Box("rock", {0.7, 0.7, 0.7}).At({0, 0, 0.3});
  rock.T_world_object.rotate(Eigen::AngleAxisd(0.9, Eigen::Vector3d(1, 1, 0).normalized()));

  const ChangeSet found =
      Planesdf(AroundTable(BareTable(), 1), AroundTable({.objects = {rock}}, 2));

  EXPECT_THAT(found.warnings,
              ElementsAre(HasSubstr("'after' has no horizontal or vertical plane")));
  EXPECT_EQ(found.coverage, 0);
}

TEST(PlanesdfTest, KeepsOneRecordForEachPlaneAndRepeatsOnAnyNumberOfThreads) {
  const auto plans = TabletopSessions(4, kSmallCamera, 8);
  Session before = TrulyPlaced("before", plans[0]);
  Session after = TrulyPlaced("after", plans[1]);
  const Settings settings = {{"voxel_m", "0.014"}};
  const ChangeSet built = Planesdf(before, after, settings);
  ChangeSet alone;
  tbb::task_arena(1).execute([&] { alone = Planesdf(plans[0], plans[1], settings); });

  const LayerKey key{"planesdf", 1,
                     "planes=auto voxel_m=0.014 fusing_distance_m=0.3 soft_planes=true"};
  EXPECT_THAT(before.layers->Find(key)->value(),
              testing::IsSupersetOf({"planes", "plane/0", "plane/5"}));
  ASSERT_FALSE(built.changes.empty());
  for (const ChangeSet& again : {alone, Planesdf(before, after, settings)}) {
    EXPECT_TRUE(again.attachments == built.attachments);
    EXPECT_TRUE(
        std::ranges::equal(again.changes, built.changes, {}, &Change::details, &Change::details));
  }
}

}  // namespace
}  // namespace revisit::simulation
