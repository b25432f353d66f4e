#include "algorithms/imaging/codec.h"
#include "client/formats/points/scalar.h"
#include "client/formats/text/option_text.h"
#include "tests/client/formats/boxed_room.h"

namespace revisit::formats {
namespace {

using testing::Contains;
using testing::HasSubstr;

const auto kAsItIs = [](const Eigen::Isometry3d& pose) { return pose; };

class MistakesTest : public BoxedRoomTest {
 protected:
  // Rewrites both sessions' lidar scans.
  void EditPoints(const std::function<void(size_t, std::vector<Eigen::Vector4f>&)>& edit) const {
    for (const std::string session : {"before", "after"}) {
      for (size_t scan = 0; scan < later_->headers().size(); ++scan) {
        const std::string name = fmt::format("{}/velodyne/{:06}.bin", session, scan);
        std::string bytes = folder_.Read(name);
        std::vector<Eigen::Vector4f> points;
        for (size_t at = 0; at < bytes.size(); at += 16)
          points.emplace_back(Load<std::array<float, 4>>(&bytes[at]).data());
        edit(scan, points);
        folder_.Write(name, {reinterpret_cast<const char*>(points.data()), 16 * points.size()});
      }
    }
  }

  void MovePointsIntoTheWorld() const {
    EditPoints([&](size_t scan, std::vector<Eigen::Vector4f>& points) {
      for (Eigen::Vector4f& point : points)
        point.head<3>() = TruePose(scan).cast<float>() * Eigen::Vector3f(point.head<3>());
    });
  }
};

// The mistakes that a camera and a lidar share.
class PoseMistakesTest : public MistakesTest, public testing::WithParamInterface<bool> {
 protected:
  void SetUp() override { GetParam() ? Record(kLidar) : Record(kCamera); }
};
INSTANTIATE_TEST_SUITE_P(, PoseMistakesTest, testing::Bool(),
                         [](const auto& one) { return one.param ? "lidar" : "camera"; });

TEST_P(PoseMistakesTest, NoMistakeDrawsNoWarningEvenIfRotationsHaveFourDecimals) {
  WritePoses(kAsItIs, "{0} {1} {2} {3:.4f} {4:.4f} {5:.4f} {6:.4f}");
  ExpectTheRemoval();
  EXPECT_THAT(warnings_, testing::IsEmpty());
}

TEST_P(PoseMistakesTest, InvertedPoses) {
  WritePoses([](const Eigen::Isometry3d& pose) { return pose.inverse(); });
  EXPECT_THAT(Diff(), Says("add --invert-poses"));
  ExpectTheRemoval({.invert_poses = true});
}

TEST_P(PoseMistakesTest, QuaternionsInTheOtherOrder) {
  WritePoses(kAsItIs, "{0} {1} {2} {6} {3} {4} {5}");
  EXPECT_THAT(Diff(), Says("add --quaternion wxyz"));
  ExpectTheRemoval({.quaternion_order = QuaternionOrder::kWFirst});
}

TEST_P(PoseMistakesTest, BodyPosesInPlaceOfTheSensors) {
  const Eigen::Isometry3d mount = *ParseMount("0.4,-0.1,0.5,0,15,10");
  WritePoses([&](const Eigen::Isometry3d& pose) { return pose * mount.inverse(); });
  EXPECT_THAT(Diff(), Says("--mount"));
  ExpectTheRemoval({.T_body_sensor = mount});
}

TEST_P(PoseMistakesTest, AZeroQuaternionIsRefusedNamingItsPose) {
  WritePoses(kAsItIs, "{0} {1} {2} 0 0 0 0");
  EXPECT_THAT(Diff(), Says("(pose 0,"));
}

TEST_P(PoseMistakesTest, MapCoordinatesGiveTheSameResultToTheMillimetre) {
  const Change near = Diff()->changes.at(0);
  const Eigen::Vector3d origin_m(651'234.5, 5'411'987.25, 310);
  GetParam() ? Record(kLidar, origin_m) : Record(kCamera, origin_m);

  const ChangeSet far = *Diff();

  ASSERT_EQ(far.changes.size(), 1);
  EXPECT_LT((far.changes[0].center_m - origin_m - near.center_m).norm(), 0.001);
  EXPECT_LT((far.changes[0].size_m - near.size_m).norm(), 0.001);
}

TEST_F(MistakesTest, XForwardPosesForAZForwardCamera) {
  Record(kCamera);
  WritePoses([](const Eigen::Isometry3d& pose) { return pose * OpticalMount().inverse(); });
  EXPECT_THAT(Diff(), Says("add --mount optical"));
  ExpectTheRemoval({.T_body_sensor = *ParseMount("optical")});
}

TEST_F(MistakesTest, PosesWithTheAxesOfOpenGl) {
  Record(kCamera);
  WritePoses([](const Eigen::Isometry3d& pose) { return pose * Eigen::Quaterniond(0, 1, 0, 0); });
  EXPECT_THAT(Diff(), Says("add --mount 0,0,0,180,0,0"));
}

TEST_F(MistakesTest, PointsInTheWorldsFrameWithTheirPoses) {
  Record(kLidar);
  MovePointsIntoTheWorld();
  EXPECT_THAT(Diff(), Says("add --points-frame world"));
  ExpectTheRemoval({.points_in_world = true});
}

TEST_F(MistakesTest, PointsInTheWorldsFrameWithIdentityPoses) {
  Record(kLidar);
  MovePointsIntoTheWorld();
  WritePoses([](const Eigen::Isometry3d&) { return Eigen::Isometry3d::Identity(); });
  EXPECT_THAT(Diff(), Says("--points-frame world"));
  ExpectTheRemoval({.points_in_world = true});
}

TEST_F(MistakesTest, PointsInTheSensorsFrameWithTooFewPosesOrNone) {
  Record(kLidar);
  WritePoses([](const Eigen::Isometry3d&) { return Eigen::Isometry3d::Identity(); });
  EXPECT_THAT(Diff(), Says("--poses"));
  folder_.Write("before/poses.txt", "1 0 0 0 0 1 0 0 0 0 1 0\n");
  EXPECT_THAT(Diff(), Says("1 poses for 14 scans. Give one pose for each scan"));
  std::filesystem::remove(Before() / "poses.txt");
  EXPECT_THAT(Diff(), Says("have no poses. Add poses.txt"));
}

TEST_F(MistakesTest, AMatrixThatIsNoRotationIsRefusedNamingItsPose) {
  Record(kLidar);
  folder_.Write("after/poses.txt", "1 0 0 0 0 1 0 0 0 0 1 0\n2 0 0 0 0 2 0 0 0 0 2 0\n");
  EXPECT_THAT(Diff(), Says("(pose 1,"));
}

TEST_F(MistakesTest, PointsThatAreNoMeasurementsAreSkippedAndCounted) {
  Record(kLidar);
  EditPoints([](size_t, std::vector<Eigen::Vector4f>& points) {
    points.insert(points.begin() + 5, {{NAN, 1, 1, 0}, {1, INFINITY, 1, 0}, {0, 0, 0, 0}});
  });
  ExpectTheRemoval();
  EXPECT_EQ(skipped_points_(), 3 * 14);
}

TEST_F(MistakesTest, DepthInMillimetresTakenForOtherUnits) {
  Record(kCamera);
  for (const auto& file : std::filesystem::recursive_directory_iterator(folder_.path())) {
    if (file.path().parent_path().filename() != "depth") continue;
    const Image<float> depth_mm = *DecodeDepth(*IdentifyImage(folder_.Read(file)), 5);
    Image<uint16_t> pixels(depth_mm.width, depth_mm.height);
    std::ranges::copy(depth_mm.pixels, pixels.pixels.begin());
    folder_.Write(file, EncodePng(pixels).bytes);
  }
  EXPECT_THAT(Diff(), Says("not 5000: add --depth-scale 1000"));
  EXPECT_THAT(Diff({.depth_units_per_m = 1}), Says("not 1: add --depth-scale 1000"));
  ExpectTheRemoval({.depth_units_per_m = 1000});
}

TEST_F(MistakesTest, ColourOfAnotherSizeIsScaledOrLeftOut) {
  Record(kCamera);
  for (const int height_px : {180, 100}) {
    for (const std::string session : {"before", "after"}) {
      for (int scan = 0; scan < 14; ++scan) {
        folder_.Write(fmt::format("{}/rgb/{:06}.jpg", session, scan),
                      EncodeJpeg(Image<Rgb>(240, height_px, {90, 90, 90})).bytes);
      }
    }
    ExpectTheRemoval();
  }
  EXPECT_THAT(warnings_, Contains(HasSubstr("colour is left out")));
}

TEST_F(MistakesTest, NoIntrinsics) {
  Record(kCamera);
  for (const auto& session : {Before(), After()})
    std::filesystem::remove(session / "intrinsic.json");
  EXPECT_THAT(Diff(), Says("give --intrinsics"));
  ExpectTheRemoval({.camera = *ReadIntrinsicsOption("78.2,78.2,59.5,44.5")});
}

TEST_F(MistakesTest, AnEmptySessionATruncatedFileAndAHeaderThatClaimsTooMuch) {
  Record(kLidar);
  folder_.Write("after/velodyne/000003.bin",
                folder_.Read("after/velodyne/000003.bin").substr(0, 1001));
  EXPECT_THAT(Diff(), Says("000003.bin"));
  std::filesystem::remove_all(After());
  std::filesystem::create_directory(After());
  EXPECT_THAT(Diff(), Says("no scans are here"));
  folder_.Write(
      "after/a.pcd",
      "FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nPOINTS 4000000000\nDATA binary\n123456789012");
  EXPECT_THAT(Diff(), Says("claims 4000000000 points and it holds 1"));
}

TEST_F(MistakesTest, SessionsThatDoNotOverlap) {
  Record(kCamera);
  const simulation::Scene yard{.objects = {simulation::Walls({40, 40, 9})}};
  std::filesystem::remove_all(After());
  ASSERT_OK(
      WriteRecording(simulation::SimulatedSession(
                         {yard, kCamera, simulation::Orbit({14, 0, 1.2}, {15, 0, 0}, 6, 0.2)}),
                     After()));
  EXPECT_THAT(Diff(), FailsWith(StatusCode::kFailedPrecondition, "not overlap"));
}

}  // namespace
}  // namespace revisit::formats
