#include "client/formats/points/point_file.h"

#include <random>

#include "client/formats/points/scalar.h"
#include "tests/support/matchers.h"

namespace revisit::formats {
namespace {

using testing::ElementsAre;

const std::vector<Eigen::Vector3d> kTwoPoints = {{1.5, 2, -3}, {500000.25, 5, 6}};
const std::vector<Rgb> kTwoColours = {{255, 128, 0}, {1, 2, 3}};

template <typename... Numbers>
std::string Bytes(Numbers... numbers) {
  std::string bytes;
  (AppendLittleEndian(numbers, bytes), ...);
  return bytes;
}

std::string Pcd(const std::string& data) {
  return "# .PCD v.7\nFIELDS X y z rgb\nSIZE 8 4 2 4\nTYPE F F I F\nWIDTH 1\nHEIGHT 2\nDATA " +
         data;
}

std::string Ply(const std::string& format, const std::string& data) {
  return "ply\r\nformat " + format +
         " 1.0\r\ncomment a, b\r\nelement face 1\r\nproperty list uchar int corners\r\n"
         "element vertex 2\r\nproperty double x\r\nproperty float y\r\nproperty short z\r\n"
         "property uchar red\r\nproperty uchar green\r\nproperty uchar blue\r\nend_header\r\n" +
         data;
}

std::string BinaryPly(bool big_endian) {
  const auto ordered = [&](auto number) {
    std::string bytes = Bytes(number);
    if (big_endian) std::ranges::reverse(bytes);
    return bytes;
  };
  return Ply(big_endian ? "binary_big_endian" : "binary_little_endian",
             "\1" + ordered(7) + ordered(1.5) + ordered(2.0F) + ordered(int16_t{-3}) +
                 Bytes(kTwoColours[0]) + ordered(500000.25) + ordered(5.0F) + ordered(int16_t{6}) +
                 Bytes(kTwoColours[1]));
}

// Two runs of literal bytes are a valid LZF stream.
std::string CompressedPcd() {
  return Pcd("binary_compressed\n") + Bytes(38, 36) + "\x0F" + Bytes(1.5, 500000.25) + "\x13" +
         Bytes(2.0F, 5.0F, int16_t{-3}, int16_t{6}, 0xFF8000, 0x010203);
}

std::string Las(uint16_t record_id = 0, const std::string& record = "") {
  std::string las = "LASF" + std::string(90, '\0');
  las += Bytes(uint16_t{227}, static_cast<uint32_t>(227 + 54 + record.size()), 1, uint8_t{2},
               uint16_t{26}, 2);
  las.resize(131);
  las += Bytes(0.25, 1.0, 1.0, 1.0, 0.0, 0.0);
  las.resize(229);
  las += std::string("LASF_Projection") + '\0' +
         Bytes(record_id, static_cast<uint16_t>(record.size()));
  las += std::string(32, '\0') + record;
  las += Bytes(2, 2, -3, 0.0, std::array<uint16_t, 3>{65535, 128 * 257, 0});
  return las + Bytes(1999997, 5, 6, 0.0, std::array<uint16_t, 3>{257, 514, 771});
}

using Sample = std::pair<Result<PointFile> (*)(std::string), std::string>;

std::vector<Sample> Samples() {
  return {{ParsePcd, Pcd("ascii\n1.5 2 -3 2.34639693e-38\r\n500000.25\t5 6 66051\n")},
          {ParsePcd, Pcd("binary\n") + Bytes(1.5, 2.0F, int16_t{-3}, 0xFF8000, 500000.25, 5.0F,
                                             int16_t{6}, 0x010203)},
          {ParsePcd, CompressedPcd()},
          {ParsePly, Ply("ascii", "3 0 1 1\n1.5 2 -3 255 128 0\n500000.25 5 6 1 2 3\n")},
          {ParsePly, BinaryPly(false)},
          {ParsePly, BinaryPly(true)},
          {ParseLas, Las()},
          {ParsePointText,
           "Site A\nx,y,z,r,g,b,note\nm,m,m,,,,\n1.5,2,-3,255,128,0,\n500000.25,5,6,1,2,3,ok"},
          {ParsePointText, "2\n1.5 2 -3 -99 255 128 0\n500000.25 5 6 -98 1 2 3\n"},
          {ParsePointText,
           "\xEF\xBB\xBF\"Blue\";X "
           "(m);Y;Z;Red;Green\r\n0;1,5;2;-3;255;128\r\n\r\n3;500000,25;5;6;1;2\r\n"},
          {ParsePointText, "//R,G,B,X,Y,Z\n255,128,0,1.5,2,-3\n1,2,3,500000.25,5,6"}};
}

TEST(PointFileTest, EveryFormatGivesTheSamePointsAndColours) {
  for (const auto& [parse, bytes] : Samples()) {
    const auto file = parse(bytes);

    ASSERT_OK(file) << bytes;
    EXPECT_EQ(file->points, kTwoPoints) << bytes;
    EXPECT_EQ(file->colours, kTwoColours) << bytes;
  }
}

TEST(PointFileTest, CountsPointsThatAreNotFiniteAndTakesNormalsForNoColour) {
  const auto file = ParsePointText("1 2 3 0 0 1\nnan 0 0 0 1 0\n0 -inf 0 1 0 0\n");

  EXPECT_THAT(file->points, ElementsAre(Eigen::Vector3d(1, 2, 3)));
  EXPECT_EQ(file->not_finite, 2);
  EXPECT_THAT(file->colours, testing::IsEmpty());
}

TEST(PointFileTest, RefusesAHeaderThatClaimsMoreThanTheFileHolds) {
  const auto cut_short = FailsWith(StatusCode::kInvalidArgument, "cut short");
  const std::string pcd = "FIELDS x y z\nPOINTS 4000000000\nDATA ";
  const std::string ply =
      "element vertex 999999999999999\nproperty float x\nproperty float y\nproperty float "
      "z\nend_header\n";

  EXPECT_THAT(ParsePcd(pcd + "ascii\n1 2 3\n"), cut_short);
  EXPECT_THAT(ParsePcd(pcd + "binary\n" + Bytes(1.0F, 2.0F, 3.0F)), cut_short);
  EXPECT_THAT(ParsePcd(pcd + "binary_compressed\n" + Bytes(4, UINT32_MAX, 0)), cut_short);
  EXPECT_THAT(ParsePly("ply\nformat binary_little_endian 1.0\n" + ply), cut_short);
  EXPECT_THAT(ParsePly("ply\nformat ascii 1.0\n" + ply), cut_short);
  EXPECT_THAT(ParseLas(Las().substr(0, Las().size() - 1)), cut_short);
  EXPECT_THAT(ParsePointText("3\n1 2 3\n"), cut_short);
  EXPECT_THAT(ParseFloatScan(Bytes(1.0F, 2.0F, 3.0F)), cut_short);
}

TEST(PointFileTest, LasTellsItsUnits) {
  const auto keys = [](uint16_t key, uint16_t value) {
    return Las(34735, Bytes(std::array<uint16_t, 8>{1, 1, 0, 1, key, 0, 1, value}));
  };
  const std::string wkt =
      R"(COMPD_CS["a",PROJCS["b",GEOGCS["c",UNIT["degree",0.017]],UNIT["metre",1]],VERT_CS["d",UNIT["foot",1.0]]])";
  std::string laz = Las();
  laz[104] |= '\x80';

  EXPECT_TRUE(ParseLas(keys(3076, 9002))->unit_m.isConstant(0.3048));
  EXPECT_TRUE(ParseLas(keys(1024, 2))->in_degrees);
  EXPECT_TRUE(ParseLas(Las(2112, wkt))->unit_m.isApprox(Eigen::Array3d(1, 1, 0.3048)));
  EXPECT_FALSE(ParseLas(Las(2112, wkt))->in_degrees);
  EXPECT_THAT(ParseLas(laz), FailsWith(StatusCode::kInvalidArgument, "pdal translate"));
}

TEST(PointFileTest, DamagedFilesAreRefusedOrGiveFinitePointsThatTheyCouldHold) {
  std::mt19937 random(1);
  for (const auto& [parse, sample] : Samples()) {
    for (int trial = 0; trial < 2000; ++trial) {
      std::string bytes = sample;
      for (int hit = 0; hit <= trial % 3; ++hit) {
        bytes[random() % bytes.size()] =
            trial % 2 ? "0123456789 \n,-"[random() % 14] : static_cast<char>(random());
      }
      if (trial % 5 == 0) bytes.resize(random() % bytes.size());

      const auto file = parse(bytes);

      if (!file.ok()) {
        ASSERT_EQ(file.status().code(), StatusCode::kInvalidArgument);
        continue;
      }
      ASSERT_LE(file->points.capacity(), bytes.size());
      ASSERT_TRUE(file->colours.empty() || file->colours.size() == file->points.size());
      for (const Eigen::Vector3d& point : file->points) ASSERT_TRUE(point.allFinite());
    }
  }
}

}  // namespace
}  // namespace revisit::formats
