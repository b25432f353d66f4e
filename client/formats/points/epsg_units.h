#pragma once

#include <cstdint>
#include <optional>

// The length in metres of the unit that an EPSG code implies. Each is unset if the code is unknown,
// or if its unit is neither the metre nor one of these feet.
namespace revisit::formats {

inline constexpr double kFootM = 0.3048;
inline constexpr double kSurveyFootM = 1200.0 / 3937;

std::optional<double> MetresOfUnitCode(uint16_t code);
std::optional<double> MetresOfProjectedSystem(uint16_t code);
std::optional<double> MetresOfVerticalSystem(uint16_t code);

}  // namespace revisit::formats
