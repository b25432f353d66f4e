#include "algorithms/model/pose.h"

#include "tests/support/matchers.h"

namespace revisit {
namespace {

const Eigen::Isometry3d kPose =
    Eigen::Translation3d(1, 2, 3) * Eigen::AngleAxisd(0.7, Eigen::Vector3d(1, 2, 2) / 3);

TEST(RigidPoseTest, MendsARotationRoundedToFourDecimals) {
  const Eigen::Matrix4d rounded = (kPose.matrix() * 1e4).array().round() / 1e4;

  const auto pose = RigidPose(rounded);

  ASSERT_OK(pose);
  EXPECT_TRUE(pose->isApprox(kPose, 1e-4));
  EXPECT_TRUE(pose->linear().isUnitary(1e-12));
}

TEST(RigidPoseTest, RefusesWhatIsNoRigidMotion) {
  const auto refused = [](const char* text) {
    return FailsWith(StatusCode::kInvalidArgument, text);
  };

  EXPECT_THAT(RigidPose((kPose * Eigen::Scaling(1.1)).matrix()), refused("not a rotation"));
  EXPECT_THAT(RigidPose((kPose * Eigen::Scaling(-1.0)).matrix()), refused("not a rotation"));
  EXPECT_THAT(RigidPose(kPose.matrix().transpose()), refused("transposed"));
  EXPECT_THAT(RigidPose({0, 0, 0}, Eigen::Quaterniond(0, 0, 0, 0)), refused("quaternion"));
  EXPECT_THAT(RigidPose({NAN, 0, 0}, Eigen::Quaterniond::Identity()), refused("not finite"));
}

}  // namespace
}  // namespace revisit
