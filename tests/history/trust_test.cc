#include "tests/history/depot.h"
#include "tests/support/history/fleet_score.h"

namespace revisit {
namespace {

using testing::ElementsAre;

class BadRobotTest : public DepotTest, public testing::WithParamInterface<double> {
 protected:
  void ExpectOnlyItFlagged(const std::string& session) {
    EXPECT_THAT(Story(), ElementsAre("added confirmed day-2 day-4"));
    const std::vector<v1::Session> sessions = *client.ListSessions("s");
    for (const v1::Session& other : sessions) {
      EXPECT_EQ(other.standing().flagged(), other.name() == session)
          << other.name() << other.standing().DebugString();
    }
    const sdk::WholeMap map = *Map(v1::MAP_KIND_CURRENT);
    EXPECT_THAT(map.summary.sessions(), ElementsAre("day-1", "day-2", "day-4", "day-5"));
    for (const Eigen::Vector3d& point_m : map.geometry.points_m) ASSERT_GT(point_m.x(), -9.2);
  }

  void UploadSoundSessions() {
    Upload(1, Empty(), {"tug"});
    Upload(2, Empty(), {"picker"});
    Upload(4, Empty().With(Crate(-4)), {"tug"});
    Upload(5, Empty().With(Crate(-4)), {"picker"});
  }
};

TEST_P(BadRobotTest, IsFlaggedAndRewritesNothing) {
  UploadSoundSessions();
  Upload(3, Empty().With(Crate(-1)), {"scout", false, GetParam()});
  ExpectOnlyItFlagged("day-3");
}

TEST_P(BadRobotTest, EvenIfItCameFirst) {
  Upload(3, Empty().With(Crate(-1)), {"scout", false, GetParam()});
  UploadSoundSessions();
  ExpectOnlyItFlagged("day-3");
}

INSTANTIATE_TEST_SUITE_P(RangeScales, BadRobotTest, testing::Values(0.96, 1.03, 1.15));

TEST_F(DepotTest, DeletingABadFirstSessionRealignsTheOthers) {
  Upload(1, Empty(), {"scout", false, 1.03});
  Upload(2, Empty(), {"tug"});
  Upload(3, Empty().With(Crate(-4)), {"tug"});
  ASSERT_OK(site.AwaitUpkeep());

  ASSERT_OK(client.DeleteSession(Session("day-1")));

  EXPECT_THAT(Story(), ElementsAre("added tentative day-2 day-3"));
  EXPECT_GT(Session("day-3").standing().agreement(), 0.95);
  // Fitted to the bad session, the scans were pulled up to 20 cm apart.
  const v1::ListPosesResponse listed = *client.ListPoses(Session("day-2"));
  const auto position_m = [&](int scan) -> Eigen::Vector3d {
    return proto::FromProto(listed.poses(scan).site_from_body())->translation();
  };
  EXPECT_NEAR((position_m(7) - position_m(0)).norm(), std::hypot(8, 0.5), 0.02);
}

TEST_F(DepotTest, RealigningOnRequestKeepsTheEntriesAndTheirPlaces) {
  Upload(1, Empty(), {"tug"});
  Upload(2, Empty().With(Crate(-4)), {"picker"});
  const std::vector<v1::Entry> before = History();
  ASSERT_EQ(before.size(), 1);
  v1::Upkeep upkeep;
  upkeep.set_realign(true);

  ASSERT_OK(client.StartJob("s", upkeep));

  const std::vector<v1::Entry> after = History();
  ASSERT_EQ(after.size(), 1);
  EXPECT_EQ(after[0].id(), before[0].id());
  EXPECT_NEAR(after[0].change().center_m().x(), before[0].change().center_m().x(), 0.02);
}

TEST_F(DepotTest, NoAmountOfChangeFlagsASession) {
  simulation::Scene stocked = Empty();
  for (int i = 0; i < 4; ++i)
    stocked.objects.push_back(
        simulation::Box(std::to_string(i), {1.4, 1.2, 2}).At({-7.0 + 2.5 * i, -2.5, 0}));
  Upload(1, Empty(), {"tug"});
  Upload(2, Empty(), {"picker"});
  Upload(3, stocked, {"scout"});

  EXPECT_EQ(History().size(), 4);
  EXPECT_GT(Session("day-3").standing().weight(), 0.9);
}

TEST_F(DepotTest, AFleetsPartialSessionsOutOfOrderGiveEachChangeOnce) {
  const std::vector<simulation::FleetSession> sessions =
      simulation::Fleet({.seed = 2, .sessions = 9, .robots = 4, .changes = 5, .scans = 12});
  for (const int session : {4, 0, 8, 3, 1, 7, 2, 6, 5}) ASSERT_OK(site.Upload(sessions[session]));

  const FleetScore score = ScoreHistory(sessions, *site.History());

  EXPECT_GE(score.seen, 3);
  EXPECT_EQ(score.once, score.seen) << testing::PrintToString(score.faults);
  EXPECT_EQ(score.false_confirmed, 0) << testing::PrintToString(score.faults);
  for (const simulation::FleetSession& session : sessions) {
    EXPECT_EQ(Session(session.name).standing().flagged(), session.miscalibrated)
        << Session(session.name).standing().problem();
  }
}

}  // namespace
}  // namespace revisit
