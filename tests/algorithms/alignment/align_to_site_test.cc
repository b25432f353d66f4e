#include "algorithms/alignment/align_to_site.h"

#include "algorithms/simulation/props.h"
#include "tests/support/detection/run_detector.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

// The farthest that a scan is from its true place along an axis, or in any direction.
double WorstErrorM(const Session& session, const Path& truth,
                   const Eigen::Vector3d& axes = {1, 1, 1}) {
  double worst_m = 0;
  for (size_t scan = 0; scan < truth.size(); ++scan) {
    const Eigen::Vector3d error_m =
        session.alignment->T_site_sensor[scan].translation() - truth[scan].translation();
    worst_m = std::max(worst_m, error_m.cwiseProduct(axes).norm());
  }
  return worst_m;
}

TEST(AlignToSiteTest, RemovesDriftThatIsNotRigid) {
  Place place = Warehouse({.scans = 20});
  place.sessions[1].pose_error = {.jitter_m = 0.01, .drift_m = 0.5, .drift_rad = 0.02};
  Session before = MakeSession("before", SimulatedSession(place.sessions[0]));
  Session after = MakeSession("after", SimulatedSession(place.sessions[1]));

  ASSERT_OK(AlignPair(before, after));

  EXPECT_LT(WorstErrorM(before, place.sessions[0].path), 0.02);
  EXPECT_LT(WorstErrorM(after, place.sessions[1].path), 0.02);
}

TEST(AlignToSiteTest, HoldsTheDirectionThatACorridorLeavesFree) {
  const Scene corridor{.objects = {Walls({300, 3, 3})}};
  const Path path = Walk({{-5, 0, 1}, {5, 0, 1}}, 10);
  const PoseError aside = {.T_session_world = Eigen::Isometry3d(Eigen::Translation3d(0, 0.15, 0))};
  Session before = MakeSession("before", SimulatedSession({corridor, SpinningLidar{}, path}));
  Session after =
      MakeSession("after", SimulatedSession({corridor, SpinningLidar{}, path, aside, 2}));

  ASSERT_OK(AlignPair(before, after));

  EXPECT_LT(WorstErrorM(after, path, {0, 1, 1}), 0.01);
  EXPECT_LT(WorstErrorM(after, path, {1, 0, 0}), 0.05);
}

TEST(AlignToSiteTest, FindsUpInAFrameThatIsOnItsSide) {
  Place place = Room({.scans = 12, .sensors = {DepthCamera{160, 120}}});
  const Eigen::AngleAxisd tilt(1.9, Eigen::Vector3d(2, 1, 2) / 3);
  place.sessions[0].pose_error.T_session_world = tilt;
  Session session = MakeSession("tilted", SimulatedSession(place.sessions[0]));
  Progress progress;

  ASSERT_OK(AlignToSite(session, {}, progress));

  EXPECT_GT(session.alignment->up.dot(tilt * Eigen::Vector3d::UnitZ()), std::cos(0.01));
}

TEST(AlignToSiteTest, NamesASessionWithNoReturns) {
  const Scan blank = {{.T_session_body = Eigen::Isometry3d::Identity()},
                      PointCloud{{{0, 0, 0}, {NAN, 1, 1}}}};
  Session session = MakeSession("blank", MemoryScanSource({{.name = "lidar"}}, {blank}));
  Progress progress;

  EXPECT_THAT(AlignToSite(session, {}, progress),
              FailsWith(StatusCode::kInvalidArgument, "'blank' has no range readings"));
}

TEST(AlignToSiteTest, StopsWhenCancelled) {
  struct Cancelling : Progress {
    Status Check() const override { return Cancelled("stop"); }
  } progress;
  Session session = MakeSession("any", SimulatedSession(Warehouse({.scans = 2}).sessions[0]));

  EXPECT_THAT(AlignToSite(session, {}, progress), FailsWith(StatusCode::kCancelled, "stop"));
  EXPECT_FALSE(session.alignment);
}

}  // namespace
}  // namespace revisit::simulation
