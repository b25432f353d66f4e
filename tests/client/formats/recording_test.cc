#include "client/formats/recording.h"

#include "algorithms/imaging/codec.h"
#include "algorithms/simulation/places.h"
#include "client/formats/inspection.h"
#include "client/formats/writers/write_recording.h"
#include "tests/support/matchers.h"
#include "tests/support/scratch_folder.h"

namespace revisit::formats {
namespace {

using testing::Contains;
using testing::HasSubstr;

class RecordingTest : public testing::Test {
 protected:
  Result<Recording> Open(const ReadOptions& options = {}) {
    return OpenRecording(folder_.path(), options);
  }

  void WriteCloud(const std::string& name, const std::string& point,
                  const std::string& header = "") {
    folder_.Write(name,
                  "FIELDS x y z\nPOINTS 3\n" + header + "\nDATA ascii\nnan 0 0\n0 0 0\n" + point);
  }

  void WriteFrame(const std::string& stem, int width_px, int height_px, uint16_t depth) {
    folder_.Write(stem + ".depth.png",
                  EncodePng(Image<uint16_t>(width_px, height_px, depth)).bytes);
    folder_.Write(stem + ".pose.txt", "1 0 0 5\n0 1 0 0\n0 0 1 0\n0 0 0 1\n");
  }

  static Eigen::Vector3d WorldPoint(const Recording& recording, size_t scan, size_t index = 0) {
    const auto cloud = std::get<PointCloud>(*recording.scans->Read(scan));
    return *recording.scans->headers()[scan].T_session_body *
           cloud.points_m.at(index).cast<double>();
  }

  static auto Refused(const char* text) { return FailsWith(StatusCode::kInvalidArgument, text); }

  ScratchFolder folder_;
};

TEST_F(RecordingTest, AWrittenRoomReadsBackWithItsWallsInPlace) {
  const std::pair<simulation::SensorModel, std::string> layouts[] = {
      {simulation::DepthCamera{.width_px = 64, .height_px = 48, .noise_m = 0}, "tum"},
      {simulation::SpinningLidar{.columns = 64, .noise_m = 0}, "kitti"}};
  for (const auto& [sensor, layout] : layouts) {
    auto plan = simulation::Room({.scans = 12, .sensors = {sensor}, .pose_error = 0}).sessions[0];
    plan.pose_error.T_session_world = Eigen::Translation3d(650000, 5400000, 300);
    ASSERT_OK(WriteRecording(simulation::SimulatedSession(plan), folder_.path() / layout));

    const auto found = Inspect(folder_.path() / layout, {});

    ASSERT_OK(found);
    EXPECT_EQ(found->layout, layout);
    EXPECT_EQ(found->scans, 12);
    EXPECT_EQ(found->colour, layout == "tum");
    EXPECT_DOUBLE_EQ(found->duration_s, 5.5);
    EXPECT_LT((found->bounds.min() - Eigen::Vector3d(649997, 5399997.5, 300)).norm(), 0.002);
    EXPECT_THAT(found->warnings, testing::IsEmpty());
  }
}

TEST_F(RecordingTest, SevenScenesIsInMillimetresUnlessToldOtherwise) {
  WriteFrame("frame-000003", 8, 6, 2000);
  folder_.Write("Camera-Intrinsics.TXT", "4 0 3.5\n0 4 2.5\n0 0 1\n");

  EXPECT_TRUE(
      Inspect(folder_.path(), {})->bounds.max().isApprox(Eigen::Vector3d(6.75, 1.25, 2), 1e-6));
  EXPECT_NEAR(Inspect(folder_.path(), {10000})->bounds.max().z(), 0.2, 1e-6);
  EXPECT_THAT(Open({1})->warnings, Contains(HasSubstr("--depth-scale")));
  EXPECT_THAT(Open({0}), Refused("depth scale"));
}

TEST_F(RecordingTest, IntrinsicsAreScaledToTheImagesOrRefused) {
  WriteFrame("frame-0", 8, 6, 2000);
  EXPECT_THAT(Open(), Refused("no intrinsics"));

  folder_.Write("intrinsics.txt", "525 525 319.5 239.5");
  EXPECT_THAT(Open(), Refused("principal point"));

  folder_.Write("intrinsic.json",
                R"({"width": 16, "height": 12, "intrinsic_matrix": [8,0,0,0,8,0,7.5,5.5,1]})");
  EXPECT_EQ(Open()->scans->sensors()[0].camera->fx_px, 4);
  EXPECT_EQ(Open()->scans->sensors()[0].camera->cx_px, 3.5);
}

TEST_F(RecordingTest, TumLeavesOutFramesWithNoPoseAndSaysSo) {
  WriteFrame("my caf\u00e9/a", 640, 480, 5000);
  folder_.Write("depth.txt", "# maps\n10.5 my caf\xE9\\a.depth.png\n99 lost.png\n");
  folder_.Write("groundtruth.txt", "10 0 0 0 0 0 0 1\n11 2 0 0 0 0 0 1\n");

  const auto recording = Open();

  ASSERT_OK(recording);
  ASSERT_EQ(recording->scans->headers().size(), 1);
  EXPECT_EQ(recording->scans->headers()[0].T_session_body->translation().x(), 1);
  EXPECT_THAT(recording->warnings, testing::ElementsAre(HasSubstr("1 of 2 scans are left out"),
                                                        HasSubstr("no intrinsics")));
}

TEST_F(RecordingTest, CloudsTakeTheirPosesInNaturalOrder) {
  WriteCloud("Scan10.PCD", "0 0 10");
  WriteCloud("scan9.pcd", "0 0 9");
  EXPECT_THAT(Open(), Refused("no poses"));
  folder_.Write("poses.csv", "1,1,0,0,0,0,0,1\n");
  EXPECT_THAT(Open(), Refused("1 poses for 2 scans"));
  folder_.Write("poses.csv", "1,1,0,0,0,0,0,1\n2,2,0,0,0,0,0,1\n");

  const auto recording = Open();

  ASSERT_OK(recording);
  EXPECT_EQ(WorldPoint(*recording, 0), Eigen::Vector3d(1, 0, 9));
  EXPECT_EQ(WorldPoint(*recording, 1), Eigen::Vector3d(2, 0, 10));
  EXPECT_EQ(recording->skipped_points(), 4);
}

TEST_F(RecordingTest, KittiCameraPosesBecomeTheLidars) {
  WriteCloud("velodyne/000000.pcd", "0 5 0");
  folder_.Write("poses.txt", "1 0 0 0 0 1 0 0 0 0 1 2\n");
  folder_.Write("calib.txt", "P0: 1 2 3\nTr: 0 -1 0 0 0 0 -1 0 1 0 0 0\n");
  folder_.Write("times.txt", "1,5\n");

  EXPECT_TRUE(WorldPoint(*Open(), 0).isApprox(Eigen::Vector3d(2, 5, 0)));
  EXPECT_EQ(Open()->scans->headers()[0].time_ns, 1'500'000'000);
}

TEST_F(RecordingTest, ViewpointsServeWhicheverFrameThePointsAreIn) {
  WriteCloud("sensor.pcd", "1 0 0", "VIEWPOINT 100 0 0 0 0 0 1");
  WriteCloud("world/0.pcd", "99 0 0", "VIEWPOINT 100 0 0 0 0 0 1");

  for (const char* name : {"sensor.pcd", "world/0.pcd", "world"}) {
    const auto recording = OpenRecording(folder_.path() / name, {});
    EXPECT_EQ(recording->scans->sensors()[0].kind, SensorKind::kLidar);
    EXPECT_TRUE(WorldPoint(*recording, 0).isApprox(Eigen::Vector3d(99, 0, 0))) << name;
  }
}

TEST_F(RecordingTest, AWideSurveyIsCutSoThatFloatsStayExact) {
  const auto path =
      folder_.Write("map.xyz", "500000.0012 5400000.0034 1\n590000.0056 5400000.0078 2\n");

  const auto recording = OpenRecording(path, {});

  ASSERT_EQ(recording->scans->headers().size(), 2);
  EXPECT_EQ(recording->scans->sensors()[0].kind, SensorKind::kSurvey);
  EXPECT_LT((WorldPoint(*recording, 1) - Eigen::Vector3d(590000.0056, 5400000.0078, 2)).norm(),
            1e-5);
}

TEST_F(RecordingTest, NothingToReadIsAnErrorThatSaysWhy) {
  EXPECT_THAT(Open(), Refused("no scans are here"));
  EXPECT_THAT(OpenRecording(folder_.path() / "absent", {}),
              FailsWith(StatusCode::kNotFound, "absent"));
  EXPECT_THAT(OpenRecording(folder_.Write("a.doc", "x"), {}), Refused(".pcd"));
  EXPECT_THAT(OpenRecording(folder_.Write("a.xyz", "nan 0 0"), {}), Refused("no valid points"));
}

}  // namespace
}  // namespace revisit::formats
