#include "client/formats/poses/trajectory.h"

#include "client/formats/text/text.h"
#include "tests/support/matchers.h"

namespace revisit::formats {
namespace {

const Eigen::Isometry3d kTurnedPose =
    Eigen::Translation3d(1.5, 2, 3) * Eigen::Quaterniond(0.8, 0, 0, 0.6);

std::string Utf16(std::string_view ascii) {
  std::string bytes = "\xFF\xFE";
  for (const char c : ascii) bytes += {c, '\0'};
  return bytes;
}

TEST(TrajectoryTest, EveryFormatAndSpellingGivesTheSamePose) {
  const std::string rows = "0.28 -0.96 0 1.5 0.96 0.28 0 2 0 0 1 3";
  for (const std::string& text : std::vector<std::string>{
           "# time x y z qx qy qz qw\n\n7 1.5 2 3 0 0 0.6 0.8\n", "7, 1.5, 2, 3, 0, 0, 0.6, 0.8,\r",
           "7,0\t1,5\t2\t3\t0\t0\t0,6\t+8e-1  # checked",
           "\xEF\xBB\xBFTime;X;Y;Z;QW;QX;QY;QZ\r\n7;1,5;2;3;0,8;0;0;0,6\r\n;;;\r\n",
           Utf16("7 1.5 2 3 0 0 0.6 0.8\r\n"), "7,1.5,2,3,0.8,0,0,0.6,0,0,0,0,0,0,0,0,0", rows,
           "7 " + rows, "1.5 2 3 0 0 0.6 0.8", "7 " + rows + " 0 0 0 1",
           "0 0 1\n0.28 -0.96 0 1.5\n0.96 0.28 0 2\n0 0 1 3\n0 0 0 1\n",
           "0.28,-0.96,0,1.5,\n0.96,0.28,0,2,\n0,0,1,3,\n0,0,0,1700000000.25,\n", rows + " 0 0 0 1",
           "0.28 -0.96 0 1.5\n0.96 0.28 0 2\n0 0 1 3\n0 0 0 1\n"}) {
    const auto trajectory = ParseTrajectory(text);

    ASSERT_OK(trajectory) << text;
    ASSERT_EQ(trajectory->poses.size(), 1);
    EXPECT_TRUE(trajectory->poses[0].isApprox(kTurnedPose)) << text;
  }
}

TEST(TrajectoryTest, ColumnsAreFoundByTheirNames) {
  for (const char* text :
       {"qw,qz,qy,qx,z,y,x,time\n0.8,0.6,0,0,3,2,1.5,7",
        "# Run 4\n# Columns: secs tx ty tz q_w q_x q_y q_z\n7 1.5 2 3 0.8 0 0 0.6",
        "# time x y z qx qy qz qw in metres\n7 1.5 2 3 0 0 0.6 0.8",
        "# Format: secs x y z qx qy qz qw final\n7 1.5 2 3 0 0 0.6 0.8",
        "time,x,y,z,qx,qy,qz,qw,note\n7,1.5,2,3,0,0,0.6,0.8,slow; careful",
        "Time (s);X (m);Y (m);Z (m);QX;QY;QZ;QW;Remarks\n7;1,5;2;3;0;0;0,6;0,8;checked",
        "%time,field.header.stamp,field.header.frame_id,field.pose.position.x,"
        "field.pose.position.y,field.pose.position.z,field.pose.orientation.x,"
        "field.pose.orientation.y,field.pose.orientation.z,field.pose.orientation.w\n"
        "8,7,map,1.5,2,3,0,0,0.6,0.8"}) {
    const auto trajectory = ParseTrajectory(text);

    ASSERT_OK(trajectory) << text;
    EXPECT_TRUE(trajectory->poses.at(0).isApprox(kTurnedPose)) << text;
    EXPECT_EQ(trajectory->times_ns, std::vector<int64_t>{7'000'000'000}) << text;
  }
}

TEST(TrajectoryTest, TheGivenOrderOutweighsTheHeading) {
  const auto trajectory =
      ParseTrajectory("x y z qx qy qz qw\n1.5 2 3 0.8 0 0 0.6", QuaternionOrder::kWFirst);

  ASSERT_OK(trajectory);
  EXPECT_TRUE(trajectory->poses.at(0).isApprox(kTurnedPose));
}

TEST(TrajectoryTest, AFaultNamesItsLine) {
  const auto second = [](const std::string& row) {
    return ParseTrajectory("1 0 0 0 0 0 0 1\r\n\r\n" + row);
  };
  const auto refused = [](const char* text) {
    return FailsWith(StatusCode::kInvalidArgument, text);
  };

  EXPECT_THAT(second("2 0 0 0 0 0 0 0"), refused("line 3: the pose's quaternion"));
  EXPECT_THAT(second("2 0 0 0 0"), refused("line 3: the pose is cut short"));
  EXPECT_THAT(second("2 0 \x1b[m 0 0 0 0 1"), refused("line 3: \"?[m\" is not a number"));
  EXPECT_THAT(second("#REF! 0 0 0 0 0 0 1"), refused("line 3: \"#REF!\" is not a time"));
  EXPECT_THAT(second("0 0 0 0 0 0 0 1"), refused("line 3: its time is before"));
  EXPECT_THAT(ParseTrajectory("# nothing\n"), refused("no poses"));
}

TEST(TrajectoryTest, InterpolatesButNotPastItsEndsOrOverAGap) {
  const auto trajectory =
      ParseTrajectory("0 0 0 0 0 0 0 1\n1 4 0 0 0 0 0.6 0.8\n2 4 0 0 0 0 0 1\n60 9 0 0 0 0 0 1");

  const auto pose = trajectory->At(250'000'000);

  EXPECT_NEAR(pose.value().translation().x(), 1, 1e-12);
  EXPECT_NEAR(Eigen::AngleAxisd(pose->linear()).angle(), std::asin(0.6) / 2, 1e-12);
  EXPECT_FALSE(trajectory->At(-100'000'000));
  EXPECT_FALSE(trajectory->At(30'000'000'000));
  EXPECT_TRUE(trajectory->At(60'010'000'000));
}

TEST(TextTest, StampsKeepEveryDigitInAnyUnit) {
  EXPECT_EQ(ParseTimeNs("1403715524.907143168"), 1403715524907143168);
  EXPECT_EQ(ParseTimeNs("1403715524907143168"), 1403715524907143168);
  EXPECT_EQ(ParseTimeNs("1403715524907"), 1403715524907000000);
  EXPECT_EQ(ParseTimeNs("nan"), std::nullopt);
}

TEST(TextTest, AccentsSurviveEveryEncoding) {
  EXPECT_EQ(DecodeText("café"), "café");
  EXPECT_EQ(DecodeText("caf\xE9"), "café");
  EXPECT_EQ(DecodeText(Utf16("caf\xE9")), "café");
  EXPECT_EQ(DecodeText({"\xFE\xFF\xD8\x3D\xDE\x00", 6}), "\U0001F600");
}

}  // namespace
}  // namespace revisit::formats
