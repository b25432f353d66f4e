#include "algorithms/imaging/codec.h"
#include "tests/client/formats/bag_fixture.h"

namespace revisit::formats {
namespace {

TEST_F(BagTest, EveryContainerAndCompressionGivesTheSameScans) {
  for (const Wire wire : {Wire::kRos1, Wire::kCdr, Wire::kCdrBigEndian}) {
    wire_ = wire;
    messages_.clear();
    AddClouds("/points");
    AddTf();
    const ScratchFolder bags;
    if (wire == Wire::kRos1) {
      for (const std::string how : {"none", "lz4", "bz2"})
        bags.Write(how + ".BAG", Ros1BagBytes(messages_, how));
    } else {
      for (const std::string how : {"", "unchunked", "lz4", "zstd"})
        bags.Write(how + "_.mcap", McapBytes(messages_, how));
      for (const std::string how : {"é ?%", "zstd"})
        WriteSqliteBag(messages_, how, bags.path() / (how + ".db3"));
      for (const std::string name : {"zstd.db3", "_.mcap"})
        bags.Write("whole" + name + ".zstd", bags::Compress("zstd", bags.Read(name)));
    }
    for (const auto& file : std::filesystem::directory_iterator(bags.path())) {
      SCOPED_TRACE(file.path());
      ExpectPointAt(Inspect(file.path(), {}), {105, 2, 1});
    }
  }
}

TEST_F(BagTest, AFolderOfSplitFilesIsOneSession) {
  AddTf();
  folder_.Write("run_9.mcap", McapBytes(std::exchange(messages_, {}), ""));
  AddClouds("/points");
  folder_.Write("run_10.mcap", McapBytes(messages_, ""));
  folder_.Write("metadata.yaml", "");

  ExpectPointAt(Inspect(folder_.path(), {.world_frame = "odom"}), {5, 2, 1});
}

TEST_F(BagTest, CorrectsTheMotionWithinASweep) {
  AddTf();
  AddClouds("/points", 0.9);

  ExpectPointAt(Inspect(Mcap(), {}), {105, 2, 1});
}

TEST_F(BagTest, PosesComeFromOdometryAPoseTopicOrAFile) {
  AddClouds("/points");
  EXPECT_THAT(OpenRecording(Mcap(), {}), FailsWith(StatusCode::kInvalidArgument, "--poses"));
  EXPECT_OK(OpenRecording(Mcap(), {.fixed_sensor = true}));

  for (int i = 0; i <= 4; ++i) {
    messages_.push_back(On("/odom", "odom", i).Odometry("base_link", RobotAt(i)));
    messages_.push_back(On("/slam", "map", i).Pose(Shift(0, 7, 0) * RobotAt(i)));
  }
  EXPECT_THAT(OpenRecording(Mcap(), {})->warnings, Contains(HasSubstr("--mount")));
  ExpectPointAt(Inspect(Mcap(), {.T_body_sensor = Shift(0.3, 0, 1)}), {5, 2, 1});

  messages_.push_back(On("/tf_static", "base_link", 0).Transform("lidar", Shift(0.3, 0, 1)));
  ExpectPointAt(Inspect(Mcap(), {}), {5, 2, 1});
  ExpectPointAt(Inspect(Mcap(), {.pose_topic = "/slam"}), {5, 9, 1});
  const auto file = folder_.Write(
      "p.txt", "1700000000 0 0 0 0 0 0 1\n1700000000.4 0.4 0 0 0 0 0.19866933 0.98006658\n");
  ExpectPointAt(Inspect(Mcap(), {.poses = file}), {5, 2, 1});
}

TEST_F(BagTest, PointsInTheWorldsFrameAreSeenFromTheRobot) {
  for (int i = 0; i < 3; ++i) {
    messages_.push_back(On("/odom", "odom", i).Odometry("body", RobotAt(i)));
    messages_.push_back(On("/registered", "odom", i).Cloud({{5, 2, 1}}));
  }

  ExpectPointAt(Inspect(Mcap(), {}), {5, 2, 1});
  EXPECT_NEAR(Inspect(Mcap(), {})->path_m, 0.2, 1e-9);
}

TEST_F(BagTest, ListsTheTopicsThatFitAndTakesThoseNamed) {
  AddTf();
  AddClouds("/points");
  messages_.push_back(On("/scan", "lidar", 0).Laser(1.5707963f, 9, {2, 3, 9, NAN, 0}));
  for (int i = 0; i < 3; ++i) messages_.push_back(On("/imu", "imu", i).Imu({0, 0, 9.8}));

  const Inspection chosen = *Inspect(Mcap(), {});
  const Inspection laser = *Inspect(Mcap(), {.topics = {"/scan"}});

  EXPECT_THAT(chosen.warnings, Contains(AllOf(HasSubstr("/points, /scan"), HasSubstr("--topic"))));
  EXPECT_THAT(chosen.assumptions, Contains(HasSubstr("/imu are not uploaded")));
  EXPECT_NEAR(chosen.topics.at(0).imu.value().rate_hz, 10, 1e-9);
  EXPECT_NEAR(chosen.topics.at(0).imu.value().mean_acceleration_m_s2.z(), 9.8, 1e-9);
  EXPECT_EQ(laser.skipped_points, 3);
  EXPECT_TRUE(laser.bounds.max().isApprox(Eigen::Vector3d(102.3, 3, 1), 1e-6));
  EXPECT_EQ(Inspect(Mcap(), {.topics = {"/scan", "/points"}})->sensors.size(), 2);
  EXPECT_THAT(OpenRecording(Mcap(), {.topics = {"/nope"}}),
              FailsWith(StatusCode::kInvalidArgument, "/points"));
}

TEST_F(BagTest, FromAndToCutItIntoHalves) {
  AddTf();
  AddClouds("/points");

  EXPECT_EQ(Inspect(Mcap(), {.to_s = 0.1})->scans, 1);
  EXPECT_EQ(Inspect(Mcap(), {.from_s = 0.1})->scans, 2);
  EXPECT_THAT(OpenRecording(Mcap(), {.from_s = 5}),
              FailsWith(StatusCode::kInvalidArgument, "the last is at 0.200"));
}

TEST_F(BagTest, ReadsDepthWithItsColourAndIntrinsics) {
  const EncodedImage depth = EncodePng(Image<uint16_t>(2, 2, 2000));
  messages_ = {On("/cam/depth/image_raw/compressedDepth", "eye", 0)
                   .Compressed("16UC1; compressedDepth png", std::string(12, '\0') + depth.bytes),
               On("/cam/color/image_raw", "eye", 0.1)
                   .Picture("bgr8", {ImageEncoding::kRawRgb8, 1, 2, "abcdef"})};
  EXPECT_THAT(OpenRecording(Mcap(), {.fixed_sensor = true}),
              FailsWith(StatusCode::kInvalidArgument, "--intrinsics"));
  messages_.push_back(On("/cam/depth/camera_info", "eye", 0).Info({2, 2, 4, 4, 0.5, 0.5}));

  const auto frame =
      std::get<DepthFrame>(*OpenRecording(Mcap(), {.fixed_sensor = true})->scans->Read(0));

  EXPECT_EQ(frame.colour.value().bytes, "cbafed");
  EXPECT_TRUE(Inspect(Mcap(), {.fixed_sensor = true})
                  ->bounds.max()
                  .isApprox(Eigen::Vector3d(0.25, 0.25, 2), 1e-6));
}

TEST_F(BagTest, ReadsAStereoPairWithItsBaseline) {
  for (const std::string side : {"left", "right"}) {
    messages_.push_back(On("/" + side + "/image_rect", "eye", 0)
                            .Picture("mono8", {ImageEncoding::kRawGrey8, 2, 2, side.substr(0, 4)}));
    messages_.push_back(On("/" + side + "/camera_info", "eye", 0)
                            .Info({2, 2, 4, 4, 0.5, 0.5}, side == "left" ? 0 : 0.12));
  }

  const Recording recording = *OpenRecording(Mcap(), {.fixed_sensor = true});

  EXPECT_NEAR(recording.scans->sensors().at(0).T_left_right.translation().x(), 0.12, 1e-9);
  EXPECT_EQ(std::get<StereoPair>(*recording.scans->Read(0)).right.bytes, "righ");
}

TEST_F(BagTest, AStereoCameraNeedsNoPosesAndTakesTheImuThatTfLinksToIt) {
  messages_.push_back(On("/tf_static", "imu", 0).Transform("eye", Shift(0.1, 0, 0)));
  for (const std::string side : {"left", "right"}) {
    messages_.push_back(On("/" + side + "/camera_info", "eye", 0)
                            .Info({2, 2, 4, 4, 0.5, 0.5}, side == "left" ? 0 : 0.12));
    for (const double tenths : {0, 1}) {
      messages_.push_back(On("/" + side + "/image_rect", "eye", tenths)
                              .Picture("mono8", {ImageEncoding::kRawGrey8, 2, 2, "abcd"}));
    }
  }
  for (int i = 0; i < 6; ++i)
    messages_.push_back(On("/imu", "imu", i / 4.0).Imu({1.0 * i, 0, 9.8}));

  const Recording recording = *OpenRecording(Mcap(), {});

  EXPECT_EQ(recording.scans->sensors().at(0).imu.value().T_sensor_imu.translation().x(), -0.1);
  EXPECT_FALSE(recording.scans->headers().at(1).T_session_body);
  const auto readings = std::get<StereoPair>(*recording.scans->Read(1)).imu;
  ASSERT_EQ(readings.size(), 4);
  EXPECT_EQ(readings.back().time_ns, kBagStartNs + kTenthNs);
  EXPECT_EQ(readings.back().acceleration_m_s2.x(), 4);
}

TEST_F(BagTest, ABagThatIsCutShortKeepsWhatIsWholeAndADamagedOneIsRefused) {
  AddTf();
  messages_.erase(messages_.begin());
  AddClouds("/points");
  std::string bytes = McapBytes(messages_, "");

  const auto cut = OpenRecording(folder_.Write("cut.mcap", bytes.substr(0, bytes.size() - 80)), {});
  bytes[300] ^= 1;

  ASSERT_OK(cut);
  EXPECT_EQ(cut->scans->headers().size(), 2);
  EXPECT_THAT(cut->warnings, Contains(HasSubstr("cut short")));
  EXPECT_THAT(OpenRecording(folder_.Write("bad.mcap", bytes), {}),
              FailsWith(StatusCode::kInvalidArgument, "checksum"));
  EXPECT_THAT(OpenRecording(folder_.Write("empty.db3", ""), {}),
              FailsWith(StatusCode::kInvalidArgument, "no ROS 2 bag"));
}

}  // namespace
}  // namespace revisit::formats
