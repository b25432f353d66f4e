#include "tests/client/formats/bag_fixture.h"
#include "tests/client/formats/bare_room.h"

namespace revisit::formats {
namespace {

class BagLidarsTest : public BagTest {
 protected:
  static Eigen::Isometry3d LidarAt(double tenths) { return RobotAt(tenths) * Shift(0.3, 0, 1); }

  // The point (5, 2, 1) as it is seen at the stamp, and 0.09 s later.
  static std::vector<Eigen::Vector3f> SeenTwice(double tenths) {
    const Eigen::Vector3d point_m(5, 2, 1);
    return {(LidarAt(tenths).inverse() * point_m).cast<float>(),
            (LidarAt(tenths + 0.9).inverse() * point_m).cast<float>()};
  }

  void AddSweeps(const std::string& topic, const std::string& frame = "lidar") {
    for (int i = 0; i <= 5; ++i) {
      std::vector<Eigen::Vector3f> points_m = bare_room::Sweep(LidarAt(i));
      for (Eigen::Vector3f& point_m : points_m) {
        if (frame != "lidar") point_m = LidarAt(i).cast<float>() * point_m;
      }
      messages_.push_back(On(topic, frame, i).Cloud(points_m));
    }
  }
};

TEST_F(BagLidarsTest, PointTimesMayBeInAnyUnitFromAnyStart) {
  for (const double unit_s : {1.0, 1e-3, 1e-6, 1e-9}) {
    for (const double clock_s : {0.0, 1e-9 * kBagStartNs, 3.5, 5231.0, 9e5}) {
      SCOPED_TRACE(testing::Message() << unit_s << " s from " << clock_s);
      messages_.clear();
      AddTf();
      for (const double tenths : {0.5, 1.5, 2.5}) {
        const double start_s = clock_s == 0 ? 0 : clock_s + tenths / 10;
        messages_.push_back(
            On("/points", "lidar", tenths)
                .TimedCloud(SeenTwice(tenths), {start_s / unit_s, (start_s + 0.09) / unit_s}));
      }
      ExpectPointAt(Inspect(Mcap(), {}), {105, 2, 1});
    }
  }
}

TEST_F(BagLidarsTest, TimesThatMakeNoSweepDrawAWarning) {
  AddTf();
  messages_.push_back(On("/points", "lidar", 1).TimedCloud(SeenTwice(1), {0, 1e13}));
  EXPECT_THAT(Inspect(Mcap(), {})->warnings, Contains(HasSubstr("times were not used")));
}

TEST_F(BagLidarsTest, SweepsThatWereCorrectedAreNotCorrectedAgain) {
  AddTf();
  for (const char* topic : {"/points", "/cloud_deskewed"}) {
    for (const double tenths : {0.5, 1.5, 2.5})
      messages_.push_back(
          On(topic, "lidar", tenths).Cloud({2, SeenTwice(tenths)[0]}, {0, 90'000'000}));
  }
  ExpectPointAt(Inspect(Mcap(), {.topics = {"/points"}, .deskew = false}), {105, 2, 1});
  ExpectPointAt(Inspect(Mcap(), {.topics = {"/cloud_deskewed"}}), {105, 2, 1});
  EXPECT_THAT(Inspect(Mcap(), {.topics = {"/points"}})->assumptions,
              Contains(HasSubstr("add --deskew no")));
  EXPECT_GT(Inspect(Mcap(), {.topics = {"/cloud_deskewed"}, .deskew = true})->bounds.sizes().norm(),
            0.3);
}

TEST_F(BagLidarsTest, ReadsLivoxMessagesOfBothVersionsOfRos) {
  for (const Wire wire : {Wire::kRos1, Wire::kCdr}) {
    wire_ = wire;
    messages_.clear();
    AddTf();
    for (const double tenths : {0.5, 1.5, 2.5})
      messages_.push_back(
          On("/livox/lidar", "lidar", tenths).Livox(SeenTwice(tenths), {0, 90'000'000}));
    ExpectPointAt(
        Inspect(
            wire == Wire::kCdr ? Mcap() : folder_.Write("a.bag", Ros1BagBytes(messages_, "none")),
            {}),
        {105, 2, 1});
  }
}

TEST_F(BagLidarsTest, RawPacketsAreRefusedWithTheRemedy) {
  for (const char* type : {"velodyne_msgs/VelodyneScan", "ouster_sensor_msgs/PacketMsg",
                           "hesai_ros_driver/UdpFrame"}) {
    messages_ = {{"/packets", type, kBagStartNs, "anything"}};
    EXPECT_THAT(OpenRecording(Mcap(), {}),
                FailsWith(StatusCode::kInvalidArgument, "through the driver"));
  }
}

TEST_F(BagLidarsTest, ACloudInAFixedFrameOfAnyNameIsSeenFromTheLidar) {
  AddSweeps("/registered", "start");
  messages_.push_back(On("/tf_static", "earth", 0).Transform("start", Shift(0, 0, 7)));
  messages_.push_back(On("/tf_static", "cart", 0).Transform("top_lidar", Shift(0.3, 0, 1)));
  for (int i = 0; i <= 5; ++i)
    messages_.push_back(On("/tf", "start", i).Transform("cart", RobotAt(i)));

  bare_room::ExpectWalls(Inspect(Mcap(), {.world_frame = "start"}), 6);
  EXPECT_NEAR(Inspect(Mcap(), {})->bounds.min().z(), 7, 0.001);
  EXPECT_TRUE(OpenRecording(Mcap(), {})
                  ->scans->headers()[4]
                  .T_session_body->isApprox(Shift(0, 0, 7) * LidarAt(4)));
}

TEST_F(BagLidarsTest, AFixedFrameMayBeKnownOnlyByItsOdometry) {
  AddSweeps("/registered", "start");
  messages_.push_back(On("/tf_static", "map", 0).Transform("start", Shift(0, 0, 0)));
  for (int i = 0; i <= 5; ++i)
    messages_.push_back(On("/Odometry", "start", i).Odometry("body", LidarAt(i)));

  bare_room::ExpectWalls(Inspect(Mcap(), {}), 6);
  EXPECT_TRUE(OpenRecording(Mcap(), {})->scans->headers()[4].T_session_body->isApprox(LidarAt(4)));
}

TEST_F(BagLidarsTest, AThingThatTheSensorTracksDoesNotMakeItsFrameAFixedOne) {
  AddTf();
  AddSweeps("/points");
  for (int i = 0; i <= 5; ++i)
    messages_.push_back(
        On("/tf", "lidar", i).Transform("tag", LidarAt(i).inverse() * Shift(5, 0, 1)));
  EXPECT_TRUE(OpenRecording(Mcap(), {.world_frame = "odom"})
                  ->scans->headers()[4]
                  .T_session_body->isApprox(LidarAt(4)));
}

TEST_F(BagLidarsTest, TakesThePosesWithWhichTheScansAgreeAndNamesTheOthers) {
  AddSweeps("/points");
  messages_.push_back(On("/tf_static", "base_link", 0).Transform("lidar", Shift(0.3, 0, 1)));
  for (int i = 0; i <= 5; ++i) {
    messages_.push_back(On("/a_wheels", "odom", i)
                            .Odometry("base_link", Shift(0.02 * i, 0.01 * i, 0) * RobotAt(i)));
    messages_.push_back(On("/goal_pose", "map", i).Pose(Shift(2, 2, 0)));
    messages_.push_back(On("/z_slam", "map", i).Pose(RobotAt(i)));
  }
  const Result<Inspection> found = Inspect(Mcap(), {});
  bare_room::ExpectWalls(found, 6);
  EXPECT_THAT(found->assumptions,
              Contains(AllOf(HasSubstr("those of /z_slam"), HasSubstr("not of /a_wheels"))));
}

TEST_F(BagLidarsTest, EachRobotKeepsItsOwnTf) {
  AddSweeps("/two/points");
  for (int i = 0; i <= 5; ++i) {
    messages_.push_back(On("/one/tf", "odom", i - 0.01).Transform("base_link", Shift(1, 2, 0)));
    messages_.push_back(On("/two/tf", "odom", i).Transform("base_link", RobotAt(i)));
  }
  messages_.push_back(On("/tf_static", "base_link", 0).Transform("lidar", Shift(0.3, 0, 1)));
  bare_room::ExpectWalls(Inspect(Mcap(), {}), 6);
}

TEST_F(BagLidarsTest, ATopicThatDoesNotFitItsPosesGivesWayToOneThatDoes) {
  AddTf();
  AddSweeps("/b_points");
  for (int i = 0; i <= 5; ++i)
    messages_.push_back(On("/a_points", "lidar", i).Cloud(bare_room::Sweep(LidarAt(12 - 3 * i))));
  const Result<Inspection> found = Inspect(Mcap(), {.world_frame = "odom"});
  bare_room::ExpectWalls(found, 6);
  EXPECT_THAT(found->warnings,
              Contains(AllOf(HasSubstr("/a_points is not read"), HasSubstr("/b_points"))));
}

}  // namespace
}  // namespace revisit::formats
