#include "client/formats/points/las_units.h"

#include <cmath>

#include "client/formats/points/epsg_units.h"
#include "client/formats/points/scalar.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

// The node that starts with `opening`, up to its closing bracket. Empty if there is none.
std::string_view WktNode(std::string_view wkt, std::initializer_list<std::string_view> openings) {
  for (const std::string_view opening : openings) {
    const size_t start = wkt.find(opening);
    int depth = 0;
    for (size_t at = start; at < wkt.size(); ++at) {
      depth += (wkt[at] == '[') - (wkt[at] == ']');
      if (wkt[at] == ']' && depth == 0) return wkt.substr(start, at - start);
    }
  }
  return {};
}

// A node's own unit is its last: UNIT["name", metres, ...].
std::optional<double> MetresOfWktNode(std::string_view node) {
  const size_t start = node.rfind("unit["), comma = node.find(',', start);
  if (comma == std::string_view::npos) return std::nullopt;
  // Some writers give a foot the length 1, so its name is trusted first.
  if (node.substr(start).starts_with("unit[\"us survey foot\"")) return kSurveyFootM;
  if (node.substr(start).starts_with("unit[\"foot\"")) return kFootM;
  const std::string_view rest = node.substr(comma + 1);
  const auto metres = ParseNumber(Trim(rest.substr(0, rest.find_first_of(",]"))));
  return metres && *metres > 0 && std::isfinite(*metres) ? metres : std::nullopt;
}

}  // namespace

LasUnits UnitsOfGeoKeys(std::string_view directory) {
  constexpr uint16_t kModelType = 1024, kLinearUnits = 3076, kVerticalUnits = 4099, kGeographic = 2;
  constexpr uint16_t kProjectedSystem = 3072, kVerticalSystem = 4096;
  constexpr size_t kKeyBytes =
      8;  // Id, location, count and value. A heading of this size is first.
  LasUnits units;
  for (size_t at = kKeyBytes; at + kKeyBytes <= directory.size(); at += kKeyBytes) {
    const auto key = Load<uint16_t>(&directory[at]), value = Load<uint16_t>(&directory[at + 6]);
    if (key == kModelType) units.in_degrees = value == kGeographic;
    if (key == kLinearUnits) units.horizontal_m = MetresOfUnitCode(value);
    if (key == kVerticalUnits) units.vertical_m = MetresOfUnitCode(value);
    if (key == kLinearUnits) units.unit_code = value;
    if (key == kProjectedSystem) units.projected_code = value;
    if (key == kVerticalSystem) units.vertical_code = value;
  }
  return units;
}

LasUnits UnitsOfWkt(std::string_view wkt) {
  const std::string text = Lower(wkt);
  const std::string_view projected = WktNode(text, {"projcs[", "projcrs[", "local_cs["});
  const std::string_view vertical = WktNode(text, {"vert_cs[", "vertcs[", "vertcrs["});
  // Some writers nest the vertical system at the end of the projected one.
  const std::string_view horizontal =
      vertical.empty() ? projected : projected.substr(0, projected.find(vertical));
  return {.horizontal_m = MetresOfWktNode(horizontal),
          .vertical_m = MetresOfWktNode(vertical),
          .in_degrees = projected.empty() && !WktNode(text, {"geogcs[", "geogcrs["}).empty()};
}

}  // namespace revisit::formats
