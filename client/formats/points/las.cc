#include "client/formats/points/las_units.h"
#include "client/formats/points/point_collector.h"
#include "client/formats/points/point_file.h"
#include "client/formats/points/scalar.h"

namespace revisit::formats {
namespace {

// Where the public header keeps each field, in bytes.
constexpr size_t kMinorVersionAt = 25, kHeaderSizeAt = 94, kPointsOffsetAt = 96,
                 kRecordCountAt = 100;
constexpr size_t kFormatAt = 104, kPointSizeAt = 105, kPointCountAt = 107, kScaleAt = 131,
                 kOffsetAt = 155;
constexpr size_t kExtendedOffsetAt = 235, kExtendedCountAt = 243, kLongPointCountAt = 247;
constexpr size_t kLas12HeaderBytes = 227, kLas14HeaderBytes = 375;

// Where each point format keeps its colour, or 0.
constexpr size_t kColourAt[] = {0, 0, 20, 28, 0, 28, 0, 30, 30, 0, 30};

// Reads the coordinate system from a run of variable-length records, whose sizes are of type Size.
template <typename Size>
void FindLasUnits(std::string_view file, size_t at, size_t count, LasUnits& units) {
  constexpr size_t kHeadingBytes = 52 + sizeof(Size);
  constexpr uint16_t kGeoKeysId = 34735, kWktId = 2112;
  for (; count > 0 && at <= file.size() && file.size() - at >= kHeadingBytes; --count) {
    const std::string_view body = file.substr(at + kHeadingBytes, Load<Size>(&file[at + 20]));
    const auto id = Load<uint16_t>(&file[at + 18]);
    if (file.substr(at + 2).starts_with("LASF_Projection") && (id == kGeoKeysId || id == kWktId)) {
      const LasUnits found = id == kWktId ? UnitsOfWkt(body) : UnitsOfGeoKeys(body);
      if (found.horizontal_m) units.horizontal_m = found.horizontal_m;
      if (found.vertical_m) units.vertical_m = found.vertical_m;
      units.in_degrees |= found.in_degrees;
    }
    at += kHeadingBytes + body.size();
  }
}

void SetLasUnits(std::string_view bytes, bool is_14, PointFile& file) {
  LasUnits units;
  FindLasUnits<uint16_t>(bytes, Load<uint16_t>(&bytes[kHeaderSizeAt]),
                         Load<uint32_t>(&bytes[kRecordCountAt]), units);
  if (is_14) {
    FindLasUnits<uint64_t>(bytes, Load<uint64_t>(&bytes[kExtendedOffsetAt]),
                           Load<uint32_t>(&bytes[kExtendedCountAt]), units);
  }
  const double horizontal_m = units.horizontal_m.value_or(1);
  file.unit_m = {horizontal_m, horizontal_m, units.vertical_m.value_or(horizontal_m)};
  file.in_degrees = units.in_degrees;
}

}  // namespace

Result<PointFile> ParseLas(std::string bytes) {
  const bool is_14 = bytes.size() > kMinorVersionAt && bytes[kMinorVersionAt] >= 4;
  if (!bytes.starts_with("LASF") ||
      bytes.size() < (is_14 ? kLas14HeaderBytes : kLas12HeaderBytes)) {
    return InvalidArgument("it is cut short, or is no LAS file");
  }
  const auto format = Load<uint8_t>(&bytes[kFormatAt]);
  if (format >= 64) {
    return InvalidArgument(
        "it is compressed (LAZ). Convert it first: pdal translate IN.laz OUT.las");
  }
  const size_t point_bytes = Load<uint16_t>(&bytes[kPointSizeAt]);
  if (format >= std::size(kColourAt) || point_bytes < std::max<size_t>(12, kColourAt[format] + 6)) {
    return InvalidArgument("its point format or point size is not one of LAS 1.4");
  }
  const size_t start = std::min<size_t>(Load<uint32_t>(&bytes[kPointsOffsetAt]), bytes.size());
  size_t count = is_14 ? Load<uint64_t>(&bytes[kLongPointCountAt]) : 0;
  if (count == 0) count = Load<uint32_t>(&bytes[kPointCountAt]);
  if (const size_t held = (bytes.size() - start) / point_bytes; held < count)
    return CutShort(held, count);

  const std::string names[] = {"x", "y", "z", "r", "g", "b"};
  REVISIT_ASSIGN(PointCollector points,
                 PointCollector::ForFields({names, kColourAt[format] ? 6U : 3U}));
  points.Reserve(count);
  for (size_t i = 0; i < count; ++i) {
    const char* record = &bytes[start + i * point_bytes];
    points.Add([&](size_t field) -> double {
      if (field >= 3) return Load<uint16_t>(record + kColourAt[format] + 2 * (field - 3));
      return Load<int32_t>(record + 4 * field) * Load<double>(&bytes[kScaleAt + 8 * field]) +
             Load<double>(&bytes[kOffsetAt + 8 * field]);
    });
  }
  PointFile file = std::move(points).Finish();
  SetLasUnits(bytes, is_14, file);
  return file;
}

}  // namespace revisit::formats
