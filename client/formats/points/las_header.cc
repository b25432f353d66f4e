#include "client/formats/points/las_header.h"

#include "client/formats/points/epsg_units.h"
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
      if (found.unit_code) units.unit_code = found.unit_code;
      if (found.projected_code) units.projected_code = found.projected_code;
      if (found.vertical_code) units.vertical_code = found.vertical_code;
    }
    at += kHeadingBytes + body.size();
  }
}

}  // namespace

Result<PointCollector> LasHeader::MakeCollector() const {
  const std::string names[] = {"x", "y", "z", "r", "g", "b"};
  return PointCollector::ForFields({names, colour_at ? 6U : 3U});
}

void LasHeader::SetUnitsOf(PointFile& file) const {
  std::optional<double> across_m = units.horizontal_m, up_m = units.vertical_m;
  if (!across_m && !units.unit_code) across_m = MetresOfProjectedSystem(units.projected_code);
  if (!up_m) up_m = MetresOfVerticalSystem(units.vertical_code);
  if (!across_m) file.unknown_unit_code = units.unit_code ? units.unit_code : units.projected_code;
  const double horizontal_m = across_m.value_or(1);
  file.unit_m = {horizontal_m, horizontal_m, up_m.value_or(horizontal_m)};
  file.in_degrees = units.in_degrees;
}

Result<LasHeader> ParseLasHeader(std::string_view bytes) {
  const bool is_14 = bytes.size() > kMinorVersionAt && bytes[kMinorVersionAt] >= 4;
  if (!bytes.starts_with("LASF") ||
      bytes.size() < (is_14 ? kLas14HeaderBytes : kLas12HeaderBytes)) {
    return InvalidArgument("it is cut short, or is no LAS file");
  }
  LasHeader header;
  const auto format = Load<uint8_t>(&bytes[kFormatAt]);
  header.is_compressed = format >= 64;  // LAZ sets one of the top two bits.
  header.format = format % 64;
  header.point_bytes = Load<uint16_t>(&bytes[kPointSizeAt]);
  if (header.format >= std::size(kColourAt) ||
      header.point_bytes < std::max<size_t>(12, kColourAt[header.format] + 6)) {
    return InvalidArgument("its point format or point size is not one of LAS 1.4");
  }
  header.has_withheld_flag = bytes[kMinorVersionAt] >= 1;
  header.colour_at = kColourAt[header.format];
  header.points_at = std::min<size_t>(Load<uint32_t>(&bytes[kPointsOffsetAt]), bytes.size());
  if (is_14) header.count = Load<uint64_t>(&bytes[kLongPointCountAt]);
  if (header.count == 0) header.count = Load<uint32_t>(&bytes[kPointCountAt]);
  for (int axis = 0; axis < 3; ++axis) {
    header.scale[axis] = Load<double>(&bytes[kScaleAt + sizeof(double) * axis]);
    header.offset[axis] = Load<double>(&bytes[kOffsetAt + sizeof(double) * axis]);
  }
  FindLasUnits<uint16_t>(bytes, Load<uint16_t>(&bytes[kHeaderSizeAt]),
                         Load<uint32_t>(&bytes[kRecordCountAt]), header.units);
  if (is_14 && Load<uint32_t>(&bytes[kExtendedCountAt]) > 0) {
    header.extended_records_at = Load<uint64_t>(&bytes[kExtendedOffsetAt]);
    FindLasUnits<uint64_t>(bytes, header.extended_records_at,
                           Load<uint32_t>(&bytes[kExtendedCountAt]), header.units);
  }
  return header;
}

}  // namespace revisit::formats
