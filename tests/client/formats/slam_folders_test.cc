#include <fmt/format.h>

#include "algorithms/imaging/codec.h"
#include "client/formats/points/scalar.h"
#include "client/formats/poses/scan_labels.h"
#include "client/formats/text/option_text.h"
#include "tests/client/formats/bare_room.h"
#include "tests/support/scratch_folder.h"

namespace revisit::formats {
namespace {

using testing::Contains;
using testing::HasSubstr;

class SlamFoldersTest : public testing::Test {
 protected:
  static constexpr int kScans = 6;

  // It turns full circle, so that a camera sees all the walls.
  static Eigen::Isometry3d BodyAt(int scan) {
    return Eigen::Translation3d(0.3 * scan, 0.1 * scan, 1.1) *
           Eigen::AngleAxisd(1.0 * scan, Eigen::Vector3d::UnitZ());
  }

  static std::string Matrix(const Eigen::Isometry3d& pose, const char* between_rows = "\n") {
    std::ostringstream text;
    text << pose.matrix().format({12, Eigen::DontAlignCols, " ", between_rows}) << '\n';
    return text.str();
  }

  static std::string Floats(int scan) {
    const std::vector<Eigen::Vector3f> points_m = bare_room::Sweep(BodyAt(scan));
    return {reinterpret_cast<const char*>(points_m.data()), 12 * points_m.size()};
  }

  static std::string Pcd(int scan) {
    return "FIELDS x y z\nPOINTS 2880\nDATA binary\n" + Floats(scan);
  }

  static Image<uint16_t> DepthOf(int scan) {
    return bare_room::Depth(BodyAt(scan) * OpticalMount(), 80, 60, bare_room::PinholeRay);
  }

  // Writes one file for each scan, named by the pattern with its number.
  template <typename Content>
  void WriteEach(const std::string& pattern, Content content) const {
    for (int i = 0; i < kScans; ++i)
      folder_.Write(fmt::format(fmt::runtime(pattern), i), content(i));
  }

  template <typename Row>
  void WriteRows(const std::string& name, Row row) const {
    std::string text;
    for (int i = 0; i < kScans; ++i) text += row(i);
    folder_.Write(name, text);
  }

  Result<Inspection> Look(const std::string& below = "", const ReadOptions& options = {}) const {
    return Inspect(folder_.path() / below, options);
  }

  ScratchFolder folder_;
};

TEST_F(SlamFoldersTest, TheBetterPoseFileWinsWhateverItIsCalled) {
  WriteEach("Scans/{:06}.pcd", Pcd);
  const auto drifting = [](int i) {
    return Matrix(Eigen::Translation3d(0.015 * i, 0.01 * i, 0) * BodyAt(i), " ");
  };
  const auto right = [](int i) { return Matrix(BodyAt(i), " "); };
  for (const auto& [good, bad] : {std::pair{"optimized_poses.txt", "odom_poses.txt"},
                                  {"odom_poses.txt", "optimized_poses.txt"}}) {
    WriteRows(good, right);
    WriteRows(bad, drifting);
    bare_room::ExpectWalls(Look(), kScans);
    EXPECT_THAT(Look()->assumptions, Contains(HasSubstr(std::string("not of ") + bad)));
  }
}

TEST_F(SlamFoldersTest, ReadsScansThatHaveTheirOwnPoseFiles) {
  WriteEach("glim/{:06}/points_compact.bin", Floats);
  WriteEach("glim/{:06}/data.txt", [](int i) {
    return "id: 1\nT_world_origin: \n" + Matrix(BodyAt(i)) + "T_origin_endpoint_L: \n" +
           Matrix(BodyAt(0));
  });
  WriteEach("hdl/{:06}/cloud.pcd", Pcd);
  WriteEach("hdl/{:06}/data", [](int i) {
    return fmt::format("stamp 1700000000 {}\nestimate\n{}odom\n{}", 5'000'000 * i,
                       Matrix(BodyAt(i)), Matrix(BodyAt(0)));
  });
  WriteEach("saver/170000000{}_500000000.pcd", Pcd);
  WriteEach("saver/170000000{}_500000000.odom", [](int i) { return Matrix(BodyAt(i)); });
  for (const char* name : {"glim", "hdl", "saver"}) bare_room::ExpectWalls(Look(name), kScans);
  EXPECT_NEAR(Look("hdl")->duration_s, 0.025, 1e-9);

  std::filesystem::remove(folder_.path() / "hdl/000002/data");
  bare_room::ExpectWalls(Look("hdl"), kScans - 1);
  EXPECT_THAT(Look("hdl")->warnings, Contains(HasSubstr("1 of 6 scans have no pose")));
  folder_.Write("glim/000000/data.txt", folder_.Read("glim/000000/data.txt") + "num_frames: 15\n");
  EXPECT_EQ(Look("glim")->sensors.at(0).kind, SensorKind::kSurvey);
}

TEST_F(SlamFoldersTest, HbaPutsWFirst) {
  WriteEach("pcd/{:05}.pcd", Pcd);
  WriteRows("pose.json", [](int i) {
    return fmt::format("{} {} 0 0 {}\n", fmt::join(BodyAt(i).translation().eval(), " "),
                       std::cos(0.5 * i), std::sin(0.5 * i));
  });
  bare_room::ExpectWalls(Look(), kScans);
}

TEST_F(SlamFoldersTest, AMapIsNoScan) {
  for (const char* name : {"CornerMap", "GlobalMap", "trajectory", "transformations"})
    folder_.Write(std::string(name) + ".pcd", Pcd(name[0] == 'G' ? 0 : 1));
  EXPECT_NEAR(Look()->bounds.min().z(), -1.1, 1e-6);
  EXPECT_NEAR(Look()->bounds.max().x(), 5, 1e-6);
  EXPECT_THAT(Look()->assumptions, Contains(HasSubstr("GlobalMap.pcd alone")));

  WriteEach("scan_{}.pcd", Pcd);
  WriteRows("poses.txt", [](int i) { return Matrix(BodyAt(i), " "); });
  bare_room::ExpectWalls(Look(), kScans);
}

TEST_F(SlamFoldersTest, AScanWithNoPoseIsLeftOutOnlyWhereTheRestStillMatch) {
  WriteEach("{:06}.txt", [](int i) {
    std::string text;
    for (const Eigen::Vector3f& point_m : bare_room::Sweep(BodyAt(i)))
      text += fmt::format("{}\n", fmt::join(point_m, " "));
    return text;
  });
  folder_.Write("times.txt", "0\n0.1\n0.2\n0.3\n0.4\n0.5\n");
  WriteRows("poses.txt",
            [](int i) { return i == 2 ? "" : std::to_string(i) + " " + Matrix(BodyAt(i), " "); });
  bare_room::ExpectWalls(Look(), kScans - 1);
  WriteRows("poses.txt", [](int i) {
    return Matrix(Eigen::Translation3d(i == 2 ? NAN : 0, 0, 0) * BodyAt(i), " ");
  });
  bare_room::ExpectWalls(Look(), kScans - 1);
  WriteRows("poses.txt", [](int i) { return i == 2 ? "" : Matrix(BodyAt(i), " "); });
  EXPECT_THAT(Look(), FailsWith(StatusCode::kInvalidArgument, "5 poses for 6 scans"));
  EXPECT_THAT(OpenRecording(folder_.path() / "poses.txt", {}),
              FailsWith(StatusCode::kInvalidArgument, "holds poses but no scans"));
}

TEST_F(SlamFoldersTest, ReadsTheLayoutsOfDepthDataSets) {
  const auto png = [](int i) { return EncodePng(DepthOf(i)).bytes; };
  const auto jpeg = [](int) { return EncodeJpeg(Image<Rgb>(160, 120, {90, 20, 20})).bytes; };
  const auto pose = [](int i) { return Matrix(BodyAt(i) * OpticalMount()); };
  const std::string k = "60 0 39.5 0 0 60 29.5 0 0 0 1 0 0 0 0 1\n";
  WriteEach("scannet/depth/{}.png", png);
  WriteEach("scannet/color/{}.jpg", jpeg);
  WriteEach("scannet/pose/{}.txt", pose);
  folder_.Write("scannet/intrinsic/intrinsic_depth.txt", k);
  WriteEach("3rscan/sequence/frame-{:06}.depth.pgm", [](int i) {
    std::string bytes = "P5\n80 60\n65535\n";
    for (const uint16_t value : DepthOf(i).pixels)
      bytes += {static_cast<char>(value >> 8), static_cast<char>(value)};
    return bytes;
  });
  WriteEach("3rscan/sequence/frame-{:06}.color.jpg", [](int) {
    return EncodeJpeg(Image<Rgb>(160, 90, {90, 20, 20})).bytes;
  });
  WriteEach("3rscan/sequence/frame-{:06}.pose.txt", pose);
  folder_.Write("3rscan/sequence/_info.txt",
                "m_calibrationColorIntrinsic = 120 0 79.5 0 0 120 44.5 0 0 0 1 0 0 0 0 "
                "1\nm_calibrationDepthIntrinsic = " +
                    k);
  WriteEach("redwood/depth/{:05}.png", png);
  WriteEach("redwood/image/{:05}.jpg", jpeg);
  WriteRows("redwood/room.log",
            [&](int i) { return fmt::format("{0} {0} {1}\n{2}", i, i + 1, pose(i)); });
  folder_.Write("redwood/camera_info.yaml",
                "image_width: 160\nimage_height: 120\ncamera_matrix:\n  rows: 3\n  data: [120, 0, "
                "79.5, 0, 120, 59.5, 0, 0, 1]\n");
  WriteEach("replica/results/depth{:06}.png", png);
  WriteEach("replica/results/frame{:06}.jpg", jpeg);
  WriteRows("replica/traj.txt", [](int i) { return Matrix(BodyAt(i) * OpticalMount(), " "); });

  for (const std::string name : {"scannet", "3rscan", "redwood", "replica"}) {
    SCOPED_TRACE(name);
    const auto found =
        Look(name, name == "replica" ? ReadOptions{1000, *ReadIntrinsicsOption("60,60,39.5,29.5")}
                                     : ReadOptions{});
    bare_room::ExpectWalls(found, kScans);
    EXPECT_EQ(found->layout, name);
    EXPECT_TRUE(found->colour);
  }
}

TEST_F(SlamFoldersTest, AListedImageThatIsAbsentIsLeftOut) {
  WriteEach("{}.png", [](int i) { return EncodePng(DepthOf(i)).bytes; });
  WriteRows("depth.txt", [](int i) { return fmt::format("{}.5 {}.png\n", i, i == 0 ? 9 : i); });
  WriteRows("poses.txt", [](int i) {
    return fmt::format("{}.5 {}", i, Matrix(BodyAt(i) * OpticalMount(), " "));
  });
  const auto found = Look("", {1000, *ReadIntrinsicsOption("60,60,39.5,29.5")});
  bare_room::ExpectWalls(found, kScans - 1);
  EXPECT_THAT(found->warnings, Contains(HasSubstr("9.png")));
}

TEST_F(SlamFoldersTest, AnOrganisedCloudOfACameraIsItsDepthImage) {
  for (const Eigen::Isometry3d& mount : {Eigen::Isometry3d::Identity(), OpticalMount()}) {
    WriteEach("{}.pcd", [&](int i) {
      std::string bytes = "FIELDS x y z rgb\nWIDTH 80\nHEIGHT 60\nDATA binary\n";
      for (int pixel = 0; pixel < 80 * 60; ++pixel) {
        const Eigen::Vector3d point_m =
            mount * bare_room::Hit(BodyAt(i) * OpticalMount(),
                                   bare_room::PinholeRay(pixel % 80, pixel / 80));
        for (const double value : point_m)
          AppendLittleEndian(pixel == 0 ? NAN : static_cast<float>(value), bytes);
        AppendLittleEndian(pixel, bytes);
      }
      return bytes;
    });
    WriteRows("poses.txt",
              [&](int i) { return Matrix(BodyAt(i) * OpticalMount() * mount.inverse(), " "); });
    bare_room::ExpectWalls(Look(), kScans);
    EXPECT_EQ(Look()->sensors.at(0).kind, SensorKind::kDepthCamera);

    const Recording lone = *OpenRecording(folder_.path() / "0.pcd", {});
    EXPECT_NEAR(lone.scans->sensors()[0].camera.value().fx_px, 60, 1e-3);
    EXPECT_NEAR(lone.scans->sensors()[0].camera->cy_px, 29.5, 1e-3);
    EXPECT_EQ((*DecodeColour(std::get<DepthFrame>(*lone.scans->Read(0)).colour.value()))(7, 1),
              (Rgb{0, 0, 87}));
  }
  folder_.Write("lidar/0.pcd", "FIELDS x y z\nWIDTH 24\nHEIGHT 120\nDATA binary\n" + Floats(0));
  EXPECT_EQ(Look("lidar/0.pcd")->sensors.at(0).kind, SensorKind::kSurvey);
}

TEST(ScanLabelsTest, StampsInNamesTakeManyForms) {
  const std::vector<std::string> forms[] = {
      {"1700000000.05", "1700000001.5"},
      {"cloud_1700000000.050000", "cloud_1700000001.500000"},
      {"1700000000_050000000", "1700000001_500000000"},
      {"os1_1700000000_50000000", "os1_1700000001_500000000"},
      {"1700000000-050000", "1700000001-500000"},
      {"007_1700000000050000000_top", "008_1700000001500000000_top"}};
  for (const auto& names : forms) {
    EXPECT_THAT(LabelsOfNames(names).times_ns,
                testing::ElementsAre(1'700'000'000'050'000'000, 1'700'000'001'500'000'000))
        << names[0];
  }
  EXPECT_THAT(LabelsOfNames({"run1700000000_0003", "run1700000000_0004"}).numbers,
              testing::ElementsAre(3, 4));
}

}  // namespace
}  // namespace revisit::formats
