// Point files that do not say what their columns are, and maps that other programs must open.

#include "algorithms/simulation/random.h"
#include "client/formats/points/point_file.h"
#include "client/formats/points/scalar.h"
#include "client/formats/writers/write_pcd.h"
#include "tests/client/formats/bare_room.h"
#include "tests/support/scratch_folder.h"

namespace revisit::formats {
namespace {

TEST(BarePointsTest, TheNumberOfFloatsIsFoundInAnyOrderOfThePoints) {
  simulation::Random random(5);
  const auto share = [&] { return static_cast<float>(random.Bits() % 1000) / 1000; };
  for (int trial = 0; trial < 120; ++trial) {
    const int floats = 3 + trial % 6;
    std::vector<Eigen::Vector3f> points_m =
        bare_room::Sweep(Eigen::Translation3d(3 * share(), 2 * share(), 0.3 + share()) *
                         Eigen::AngleAxisd(6 * share(), Eigen::Vector3d::UnitZ()));
    for (size_t i = 1; i < points_m.size() && trial % 12 >= 6; ++i)
      std::swap(points_m[i], points_m[random.Bits() % i]);
    // Many lidars fire a low beam and a high one in turn.
    const std::vector<Eigen::Vector3f> in_order = points_m;
    for (size_t i = 0; i < points_m.size() && trial % 5 < 2; ++i)
      points_m[i] = in_order[i / 24 * 24 + i % 24 / 2 + i % 2 * 12];
    const float brightest = trial % 24 < 12 ? 1 : 255;
    std::string bytes;
    for (size_t i = 0; i < points_m.size(); ++i) {
      const float values[] = {points_m[i].x(),
                              points_m[i].y(),
                              points_m[i].z(),
                              brightest * share(),
                              static_cast<float>(i % 24),
                              1e-5f * i,
                              0,
                              1};
      for (int column = 0; column < floats; ++column) AppendLittleEndian(values[column], bytes);
    }

    const Result<PointFile> file = ParseFloatScan(bytes);

    ASSERT_OK(file) << trial;
    ASSERT_EQ(file->points.size(), points_m.size()) << trial;
    EXPECT_EQ(file->points.back(), points_m.back().cast<double>());
  }
}

TEST(BarePointsTest, ASemicolonInARemarkDoesNotPartTheRow) {
  for (const char* text :
       {"x,y,z,note\n1,2,3,a&amp;b;\n4,5,6,c\n", "x,y,z,a;b\n1,2,3,\"7;8\"\n4,5,6,c\n",
        "1 2 3 a;b\n4 5 6 c\n", "x;y;z;note\n1,0;2;3;a, b, c, d, e, f\n4;5;6;c\n"}) {
    const Result<PointFile> file = ParsePointText(text);
    ASSERT_OK(file) << text;
    EXPECT_THAT(file->points,
                testing::ElementsAre(Eigen::Vector3d(1, 2, 3), Eigen::Vector3d(4, 5, 6)))
        << text;
  }
}

TEST(BarePointsTest, ALoneTextFileIsPosesOnlyIfItsRowsAre) {
  const ScratchFolder folder;
  EXPECT_EQ(Inspect(folder.Write("a.txt", "1 2 3 0 0 0.6 0.8\n"), {})->poses, 1);
  EXPECT_EQ(Inspect(folder.Write("b.txt", "1 2 3 0 0.6 0.8 0.01\n"), {})->points, 1);
  EXPECT_EQ(Inspect(folder.Write("c.asc", "//X Y Z I\n1 2 3 9\n4 5 6 9\n"), {})->points, 2);
  EXPECT_THAT(Inspect(folder.Write("poses.csv", "1,0,0,0\n0,1,0,0\n0,0,1,0\n0,0,0,noon\n"), {}),
              FailsWith(StatusCode::kInvalidArgument, "line 4"));
  EXPECT_THAT(Inspect(folder.Write("d.txt", "1 0 0 0 0 0 0 1\n2 0 0 0 0 0 0 7\n"), {}),
              FailsWith(StatusCode::kInvalidArgument, "line 2"));
}

TEST(BarePointsTest, AMapFarFromTheOriginIsWrittenAsText) {
  const ScratchFolder folder;
  const Eigen::Vector3d point_m(499'996.1234, 4'499'997.5678, 100);
  ASSERT_OK(WritePcd(folder.path() / "m.pcd", {.points_m = {point_m}, .colours = {{1, 2, 3}}}));

  EXPECT_THAT(folder.Read("m.pcd"),
              testing::EndsWith("DATA ascii\n499996.1234 4499997.5678 100.0000 66051\n"));
  EXPECT_EQ(ReadPointFile(folder.path() / "m.pcd")->colours.at(0), (Rgb{1, 2, 3}));
}

}  // namespace
}  // namespace revisit::formats
