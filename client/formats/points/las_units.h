#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace revisit::formats {

// What a LAS file's coordinate system says of its units. Each is unset if it does not say.
struct LasUnits {
  std::optional<double> horizontal_m;
  std::optional<double> vertical_m;
  bool in_degrees = false;

  // EPSG's codes for the horizontal unit and for the two systems, or 0.
  uint16_t unit_code = 0;
  uint16_t projected_code = 0;
  uint16_t vertical_code = 0;
};

LasUnits UnitsOfGeoKeys(std::string_view directory);
LasUnits UnitsOfWkt(std::string_view wkt);

}  // namespace revisit::formats
