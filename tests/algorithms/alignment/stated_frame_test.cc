// What an uploader says of the poses is obeyed.
#include <numbers>

#include "tests/support/detection/hall.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

using testing::Contains;
using testing::HasSubstr;

class StatedFrameTest : public testing::Test {
 protected:
  Status Align(Placement placement, const std::optional<Eigen::Isometry3d>& initial = {}) {
    Session before = MakeSession("before", SimulatedSession(plans_[0]));
    after_ = MakeSession("after", SimulatedSession(plans_[1]));
    after_.placement = placement;
    after_.initial_T_site_session = initial;
    return AlignPair(before, after_);
  }

  // Nothing that stood there before is left.
  void Rebuild() {
    plans_[1].scene = {.objects = {Walls({16.5, 6.5, 3}), Box("kiosk", {2, 1, 2}).At({0, 1, 0})}};
  }

  std::array<SessionPlan, 2> plans_ = HallSessions(8);
  Session after_;
};

TEST_F(StatedFrameTest, ASharedFrameIsNeverRefused) {
  Rebuild();
  ASSERT_THAT(Align(Placement::kUnknown),
              FailsWith(StatusCode::kFailedPrecondition, "--shared-frame yes"));

  ASSERT_OK(Align(Placement::kSharedFrame));

  EXPECT_LT(WorstPlaceErrorM(after_, plans_[1].path), 0.01);
  EXPECT_THAT(after_.alignment->warnings, Contains(HasSubstr("hardly fits the site")));
}

TEST_F(StatedFrameTest, ASharedFrameThatMayBeRightIsNotSearchedFor) {
  const Eigen::Isometry3d half_turn(Eigen::AngleAxisd(std::numbers::pi, Eigen::Vector3d::UnitZ()));
  plans_[1].pose_error.T_session_world = half_turn;

  ASSERT_OK(Align(Placement::kSharedFrame));

  EXPECT_LT(WorstPlaceErrorM(after_, ReportedPath(plans_[1].path, plans_[1].pose_error, 1)), 0.03);
}

TEST_F(StatedFrameTest, ExactPosesAreNotEvenRefined) {
  plans_[1].pose_error = {.jitter_m = 0.02, .drift_m = 0.2};

  ASSERT_OK(Align(Placement::kExact));

  Path given;
  for (const ScanHeader& header : after_.scans->headers()) given.push_back(*header.T_session_body);
  EXPECT_LT(WorstPlaceErrorM(after_, given), 1e-9);
}

TEST_F(StatedFrameTest, ARefusalDoesNotAskForTheInitialPoseThatWasGiven) {
  Rebuild();
  const Status refusal = Align(Placement::kUnknown, Eigen::Isometry3d::Identity());
  EXPECT_THAT(refusal, FailsWith(StatusCode::kFailedPrecondition, "near its initial pose"));
  EXPECT_THAT(refusal.message(), testing::Not(HasSubstr("--initial-pose")));
}

}  // namespace
}  // namespace revisit::simulation
