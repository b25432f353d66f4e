// What surveyors' LAS and LAZ files say besides their points.

#include <cstdlib>

#include "client/formats/inspection.h"
#include "client/formats/points/laszip.h"
#include "client/formats/points/point_file.h"
#include "client/formats/points/scalar.h"
#include "client/formats/recording.h"
#include "tests/support/matchers.h"
#include "tests/support/scratch_folder.h"

namespace revisit::formats {
namespace {

using GeoKeys = std::vector<std::array<uint16_t, 2>>;
constexpr uint16_t kProjectedKey = 3072, kUnitKey = 3076, kVerticalKey = 4096;

// Point i is at (i + 1, 0, 0), and has flags[i] in the byte of its classification flags.
std::string SurveyLas(const GeoKeys& keys, uint8_t format = 0,
                      const std::vector<uint8_t>& flags = {0}) {
  std::string las = "LASF" + std::string(371, '\0');
  las += std::string(2, '\0') + "LASF_Projection" + std::string(37 + 8, '\0');
  for (const auto& [key, value] : keys)
    AppendLittleEndian(std::array<uint16_t, 4>{key, 0, 1, value}, las);
  const auto put = [&](size_t at, auto value) { std::memcpy(&las[at], &value, sizeof value); };
  put(24, uint16_t{0x0401});
  put(94, uint16_t{375});
  put(96, std::array<uint32_t, 2>{static_cast<uint32_t>(las.size()), 1});
  put(104, std::array<uint8_t, 3>{format, 30, 0});
  put(131, std::array{1.0, 1.0, 1.0});
  put(247, uint64_t{flags.size()});
  put(375 + 18, std::array<uint16_t, 2>{34735, static_cast<uint16_t>(8 + 8 * keys.size())});
  for (size_t i = 0; i < flags.size(); ++i) {
    las.append(30, '\0');
    put(las.size() - 30, static_cast<int32_t>(i + 1));
    put(las.size() - 15, flags[i]);
  }
  return las;
}

TEST(LasTest, LeavesOutAndCountsWithheldPointsInOldAndNewFormats) {
  const ScratchFolder folder;
  for (const std::string& las :
       {SurveyLas({}, 1, {0x80, 0x7F, 0x82}), SurveyLas({}, 6, {0x04, 0xFB, 0x05})}) {
    const auto inspection = Inspect(folder.Write("a.las", las), {});

    EXPECT_THAT(ParseLas(las)->points, testing::ElementsAre(Eigen::Vector3d(2, 0, 0)));
    ASSERT_OK(inspection);
    EXPECT_EQ(inspection->records, 3);
    EXPECT_EQ(inspection->skipped_points, 2);
  }
  EXPECT_THAT(OpenRecording(folder.Write("b.las", SurveyLas({}, 0, {0x80})), {}),
              FailsWith(StatusCode::kInvalidArgument, "withheld"));
}

TEST(LasTest, TakesUnitsFromEpsgCodesUnlessTheyAreStated) {
  const auto unit_m = [](const GeoKeys& keys) { return ParseLas(SurveyLas(keys))->unit_m; };
  constexpr double kUsFootM = 1200.0 / 3937;

  EXPECT_TRUE(unit_m({{kProjectedKey, 2229}}).isConstant(kUsFootM));  // California zone 5.
  EXPECT_TRUE(unit_m({{kProjectedKey, 2992}}).isConstant(0.3048));    // Oregon Lambert.
  EXPECT_TRUE(unit_m({{kProjectedKey, 32633}}).isOnes());             // UTM 33N.
  EXPECT_TRUE(unit_m({{kProjectedKey, 2229}, {kUnitKey, 9001}}).isOnes());
  EXPECT_EQ(unit_m({{kProjectedKey, 26910}, {kVerticalKey, 6360}}).z(), kUsFootM);
  EXPECT_EQ(unit_m({{kProjectedKey, 2229}, {kVerticalKey, 5703}}).z(), 1);
  EXPECT_EQ(unit_m({{kProjectedKey, 2229}, {kVerticalKey, 5103}}).z(), kUsFootM);  // Only a datum.
}

TEST(LasTest, WarnsOfAnUnknownUnitInAFileOrAFolder) {
  const ScratchFolder folder;
  const auto warns_of = [](const char* text) {
    return testing::Contains(testing::HasSubstr(text));
  };
  const auto warnings = [&](const GeoKeys& keys) {
    folder.Write("tile2.las", SurveyLas(keys));
    return OpenRecording(folder.Write("tile1.las", SurveyLas(keys)), {})->warnings;
  };
  ReadOptions as_survey;
  as_survey.points_in_world = true;

  EXPECT_THAT(warnings({{kProjectedKey, 32633}}), testing::IsEmpty());
  EXPECT_THAT(warnings({{kProjectedKey, 32767}, {kUnitKey, 9002}}), testing::IsEmpty());
  EXPECT_THAT(warnings({{kProjectedKey, 32767}}), warns_of("user-defined"));
  EXPECT_THAT(warnings({{kUnitKey, 9005}}), warns_of("EPSG:9005"));
  EXPECT_THAT(warnings({{kProjectedKey, 2314}}), warns_of("EPSG:2314"));  // In Clarke's feet.
  EXPECT_THAT(OpenRecording(folder.path(), as_survey)->warnings, warns_of("EPSG:2314"));
}

TEST(LasTest, RefusesE57WithACommandThatConvertsIt) {
  const ScratchFolder folder;

  EXPECT_THAT(OpenRecording(folder.Write("a.E57", "ASTM-E57"), {}),
              FailsWith(StatusCode::kInvalidArgument, "pdal translate IN.e57"));
}

TEST(LazTest, SaysHowToGetLaszipWhereItIsAbsent) {
  const ScratchFolder folder;
  const auto path = folder.Write("a.laz", SurveyLas({}, 0x80));
  const char* chosen = std::getenv("REVISIT_LASZIP");
  const std::string usual = chosen != nullptr ? chosen : "";

  setenv("REVISIT_LASZIP", (folder.path() / "absent.so").c_str(), 1);
  const auto file = ReadPointFile(path);
  setenv("REVISIT_LASZIP", usual.c_str(), 1);

  EXPECT_THAT(file, FailsWith(StatusCode::kInvalidArgument, "absent.so"));
  EXPECT_THAT(file, FailsWith(StatusCode::kInvalidArgument, "conda-forge laszip"));
}

TEST(LazTest, RefusesTheDamageThatWouldCrashLaszip) {
  const ScratchFolder folder;
  const auto read = [&](uint16_t items) {
    std::string laz = SurveyLas({{}, {}, {}, {}}, 0x80);  // Its one record has 40 bytes.
    laz.replace(375 + 2, 15, std::string("laszip encoded") + '\0');
    laz.replace(375 + 54 + 12, 4, 4, '\xFF');  // Chunks vary in size, as in COPC.
    std::memcpy(&laz[375 + 54 + 32], &items, sizeof items);
    return ReadPointFile(folder.Write("a.laz", laz));
  };

  EXPECT_THAT(ReadPointFile(folder.Write("b.laz", SurveyLas({}, 0x80).substr(0, 400))),
              FailsWith(StatusCode::kInvalidArgument, "before its points"));
  EXPECT_THAT(read(1), FailsWith(StatusCode::kInvalidArgument, "no table of chunks"));
  EXPECT_THAT(read(2), FailsWith(StatusCode::kInvalidArgument, "record of the compression"));
}

TEST(LazTest, ReadsWhatLaszipWroteAndRefusesItCutShort) {
  const Result<Laszip> writer = Laszip::Load();
  if (!writer.ok()) GTEST_SKIP() << writer.status().message();
  const ScratchFolder folder;
  const std::filesystem::path path = folder.path() / "a.laz";
  LaszipPoint* point = nullptr;
  ASSERT_OK(writer->Call("laszip_set_point_type_and_size", uint8_t{2}, uint16_t{26}));
  ASSERT_OK(writer->Call("laszip_open_writer", path.c_str(), int32_t{1}));
  ASSERT_OK(writer->Call("laszip_get_point_pointer", &point));
  for (int i = 0; i < 1000; ++i) {
    const Eigen::Vector3d point_m(i, i * i % 97, -0.25);
    ASSERT_OK(writer->Call("laszip_set_coordinates", point_m.data()));
    point->class_and_flags = i % 2 == 0 ? LaszipPoint::kWithheld : 2;
    point->rgb[1] = 65535;
    ASSERT_OK(writer->Call("laszip_write_point"));
    ASSERT_OK(writer->Call("laszip_update_inventory"));
  }
  ASSERT_OK(writer->Call("laszip_close_writer"));
  const std::string laz = folder.Read("a.laz");

  const auto file = ReadPointFile(path);

  ASSERT_OK(file);
  ASSERT_EQ(file->points.size(), 500);
  EXPECT_EQ(file->withheld, 500);
  EXPECT_TRUE(file->points.back().isApprox(Eigen::Vector3d(999, 999 * 999 % 97, -0.25)));
  EXPECT_EQ(file->colours.back(), (Rgb{0, 255, 0}));
  EXPECT_THAT(ReadPointFile(folder.Write("b.laz", laz.substr(0, laz.size() - 200))),
              FailsWith(StatusCode::kInvalidArgument, "cut short"));
}

}  // namespace
}  // namespace revisit::formats
