#include <map>

#include "algorithms/simulation/find_truth.h"
#include "algorithms/simulation/places.h"
#include "algorithms/simulation/props.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

const Object kCrate = Box("crate", {0.5, 0.5, 0.5}).At({1, 0, 0});
const Scene kCrateRoom{.objects = {Walls({6, 5, 2.6}), kCrate}};
const Path kFacingCrate = {LookAt({-1.5, 0, 1.2}, {1, 0, 0.2})};

scoring::TrueChange OnlyChange(const Scene& after, const Path& path = kFacingCrate,
                               const SensorModel& sensor = DepthCamera{160, 120}) {
  const auto truth = FindTruth(SimulatedSession({kCrateRoom, DepthCamera{160, 120}, kFacingCrate}),
                               SimulatedSession({after, sensor, path}), 0.03);
  EXPECT_EQ(truth.changes.size(), 1);
  return truth.changes.at(0);
}

TEST(FindTruthTest, KeepsOnlyTheFacesThatWereSeen) {
  const scoring::TrueChange change = OnlyChange(kCrateRoom.Without("crate"));

  EXPECT_EQ(change.kind, ChangeKind::kRemoved);
  EXPECT_TRUE(change.before.required);
  EXPECT_FALSE(change.after.required);
  for (const Eigen::Vector3d& point_m : change.before.points_m) {
    ASSERT_LT(std::min(std::abs(point_m.x() - 0.75), std::abs(point_m.z() - 0.5)), 1e-4);
  }
}

TEST(FindTruthTest, DoesNotRequireWhatTheOtherSessionCouldNotSee) {
  const Path facing_away = {LookAt({-1.5, 0, 1.2}, {-3, 0, 1})};
  const Scene painted = kCrateRoom.With(kCrate.Painted({200, 0, 0}));

  EXPECT_FALSE(OnlyChange(kCrateRoom.Without("crate"), facing_away).before.required);
  EXPECT_TRUE(OnlyChange(painted).after.required);
  EXPECT_FALSE(OnlyChange(painted, kFacingCrate, SpinningLidar{}).after.required);
}

TEST(FindTruthTest, AMoveHasBothEnds) {
  const scoring::TrueChange change = OnlyChange(kCrateRoom.With(kCrate.At({1, 0.8, 0})));

  EXPECT_EQ(change.kind, ChangeKind::kMoved);
  EXPECT_TRUE(change.before.required && change.after.required);
  EXPECT_NEAR(change.after.points_m.at(0).y(), 0.8, 0.251);
}

TEST(PlacesTest, EachHasTwoChangesOfEachKindAndItsSessionsSeeMostOfThem) {
  const std::pair<Place, int> places_and_ends[] = {
      {Room({.scans = 12, .sensors = {DepthCamera{160, 120}}}), 10},
      {Warehouse({.scans = 16, .sensors = {SpinningLidar{32, 512}}}), 8},
      {Street({.scans = 16, .sensors = {SpinningLidar{32, 512}}}), 8}};
  for (const auto& [place, ends] : places_and_ends) {
    std::map<ChangeKind, int> kinds;
    int required = 0;
    for (const scoring::TrueChange& change : Pair(place).truth.changes) {
      ++kinds[change.kind];
      required += change.before.required + change.after.required;
    }

    EXPECT_THAT(kinds,
                testing::AllOf(testing::SizeIs(4), testing::Each(testing::Pair(testing::_, 2))));
    EXPECT_THAT(required, testing::AllOf(testing::Ge(ends - 1), testing::Le(ends)));
  }
}

TEST(PlacesTest, ChangesGoOnOverManySessionsWithSensorsInTurn) {
  const Place place = Warehouse(
      {.sessions = 30, .scans = 1, .changes = 1, .sensors = {SpinningLidar{1}, RosetteLidar{100}}});

  for (size_t session = 1; session < 30; ++session) {
    EXPECT_EQ(Pair(place, session - 1, session).truth.changes.size(), 1);
    EXPECT_EQ(std::holds_alternative<RosetteLidar>(place.sessions[session].sensor),
              session % 2 == 1);
  }
}

}  // namespace
}  // namespace revisit::simulation
