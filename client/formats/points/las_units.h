#pragma once

#include <optional>
#include <string_view>

namespace revisit::formats {

// What a LAS file's coordinate system says of its units. Each is unset if it does not say.
struct LasUnits {
  std::optional<double> horizontal_m;
  std::optional<double> vertical_m;
  bool in_degrees = false;
};

LasUnits UnitsOfGeoKeys(std::string_view directory);
LasUnits UnitsOfWkt(std::string_view wkt);

}  // namespace revisit::formats
