#include <sstream>

#include "algorithms/simulation/random.h"
#include "client/formats/points/point_file.h"
#include "client/formats/recording.h"
#include "tests/support/matchers.h"
#include "tests/support/scratch_folder.h"

namespace revisit::formats {
namespace {

// A scan of one column, whose last ray has no return.
std::string PtxScan(const Eigen::Isometry3d& T_world_sensor,
                    const std::vector<Eigen::Vector3d>& points_m, bool is_registered = false) {
  const Eigen::IOFormat plain(15, Eigen::DontAlignCols);
  const Eigen::Isometry3d identity = Eigen::Isometry3d::Identity();
  std::ostringstream text;
  text << "1\n" << points_m.size() + 1 << "\n";
  text << T_world_sensor.translation().transpose().format(plain) << "\n";
  text << T_world_sensor.linear().transpose().format(plain) << "\n";
  text << (is_registered ? identity : T_world_sensor).matrix().transpose().format(plain) << "\n";
  for (const Eigen::Vector3d& point_m : points_m) {
    const Eigen::Vector3d written = (is_registered ? T_world_sensor : identity) * point_m;
    text << written.transpose().format(plain) << " 0.5 10 20 30\r\n";
  }
  return text.str() + "0 0 0 0.5 0 0 0\n";
}

TEST(PtxTest, TheMatrixHasItsTranslationInTheLastRow) {
  const auto file = ParsePtx(
      "1\n1\n10 20 30\n0 1 0\n-1 0 0\n0 0 1\n0 1 0 0\n-1 0 0 0\n0 0 1 0\n10 20 30 1\n2 0 0 0.5\n");

  ASSERT_OK(file);
  EXPECT_TRUE(file->points.at(0).isApprox(Eigen::Vector3d(10, 22, 30)));
  EXPECT_THAT(file->colours, testing::IsEmpty());
}

TEST(PtxTest, RandomStationsComeBackWithTheirPosesFromAFileOrAFolder) {
  simulation::Random random(7);
  const auto vector = [&](double size) {
    return Eigen::Vector3d{random.Normal(size), random.Normal(size), random.Normal(size)};
  };
  for (int trial = 0; trial < 60; ++trial) {
    const ScratchFolder folder;
    std::vector<Eigen::Isometry3d> poses(1 + trial % 4);
    std::vector<std::vector<Eigen::Vector3d>> points_m(poses.size());
    std::string joined;
    for (size_t i = 0; i < poses.size(); ++i) {
      poses[i] = Eigen::AngleAxisd(1 + 0.03 * trial, vector(1).normalized());
      poses[i].translation() = Eigen::Vector3d(500'000, 4'500'000, 0) + vector(50);
      points_m[i].resize(1 + random.Bits() % 20);
      for (Eigen::Vector3d& point_m : points_m[i]) point_m = vector(10);
      const std::string scan = PtxScan(poses[i], points_m[i], trial % 3 == 0);
      folder.Write("scans/station" + std::to_string(i) + ".ptx", scan);
      joined += scan;
    }
    for (const auto& path : {folder.Write("all.ptx", joined), folder.path() / "scans"}) {
      const auto recording = OpenRecording(path, {});

      ASSERT_OK(recording);
      ASSERT_EQ(recording->scans->headers().size(), poses.size());
      EXPECT_EQ(recording->scans->sensors()[0].kind, SensorKind::kLidar);
      EXPECT_EQ(recording->skipped_points(), poses.size());
      for (size_t i = 0; i < poses.size(); ++i) {
        const Eigen::Isometry3d pose = *recording->scans->headers()[i].T_session_body;
        const auto cloud = std::get<PointCloud>(*recording->scans->Read(i));
        EXPECT_LT((pose.matrix() - poses[i].matrix()).norm(), 1e-6);
        ASSERT_EQ(cloud.points_m.size(), points_m[i].size());
        EXPECT_EQ(cloud.colours, std::vector(points_m[i].size(), Rgb{10, 20, 30}));
        for (size_t k = 0; k < points_m[i].size(); ++k)
          EXPECT_LT((cloud.points_m[k].cast<double>() - points_m[i][k]).norm(), 1e-4);
      }
    }
  }
}

TEST(PtxTest, AMapWithAMadeUpPositionIsASurvey) {
  const ScratchFolder folder;
  const std::string map = PtxScan(Eigen::Isometry3d::Identity(), {{500'000, 4'500'000, 10}});

  const auto recording = OpenRecording(folder.Write("a.ptx", map), {});

  ASSERT_OK(recording);
  EXPECT_EQ(recording->scans->sensors()[0].kind, SensorKind::kSurvey);
}

TEST(PtxTest, WarnsOfScansThatWereNeverRegistered) {
  const ScratchFolder folder;
  const std::string scan = PtxScan(Eigen::Isometry3d::Identity(), {{1, 2, 3}});

  EXPECT_THAT(OpenRecording(folder.Write("a.ptx", scan + scan), {})->warnings,
              testing::Contains(testing::HasSubstr("Register the scans")));
}

TEST(PtxTest, NamesWhatIsWrong) {
  const auto fails_with = [](const char* text) {
    return FailsWith(StatusCode::kInvalidArgument, text);
  };
  const std::string poses = "0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n";

  EXPECT_THAT(ParsePtx("1 2 3\n"), fails_with("columns and of rows"));
  EXPECT_THAT(ParsePtx("1\n1\n0 0 0\n"), fails_with("cut short"));
  EXPECT_THAT(ParsePtx("1\n1\n0 0\n"), fails_with("must have 3 numbers"));
  EXPECT_THAT(ParsePtx("2000000000\n2000000000\n" + poses + "1 2 3 0\n"), fails_with("cut short"));
  EXPECT_THAT(ParsePtx("1\n1\n" + poses + "1 2\n"), fails_with("2 columns"));
}

}  // namespace
}  // namespace revisit::formats
