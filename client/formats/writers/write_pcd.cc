#include "client/formats/writers/write_pcd.h"

#include <fmt/format.h>

#include <algorithm>

#include "client/formats/points/scalar.h"
#include "client/formats/text/files.h"
#include "client/formats/writers/write_geometry.h"

namespace revisit::formats {
namespace {

template <typename Number>
void AppendPcdValue(Number value, bool as_text, std::string& bytes) {
  if (!as_text) return AppendLittleEndian(value, bytes);
  fmt::format_to(std::back_inserter(bytes), "{} ", value);
}

}  // namespace

Status WritePcd(const std::filesystem::path& path, const Geometry& geometry) {
  constexpr double kFarthestInFloatM = 16'000;
  REVISIT_TRY(CheckValueNames(geometry));
  const bool wide = std::ranges::any_of(geometry.points_m, [](const Eigen::Vector3d& point_m) {
    return point_m.lpNorm<Eigen::Infinity>() > kFarthestInFloatM;
  });
  std::vector<std::string> fields = {"x", "y", "z"};
  if (!geometry.colours.empty()) fields.emplace_back("rgb");
  for (const auto& [name, values] : geometry.values) fields.push_back(name);
  std::vector<int> sizes(fields.size(), sizeof(float));
  if (wide) std::fill_n(sizes.begin(), 3, sizeof(double));

  std::string types(fields.size(), 'F');
  if (wide && !geometry.colours.empty()) types[3] = 'U';
  std::string bytes = fmt::format(
      "VERSION 0.7\nFIELDS {}\nSIZE {}\nTYPE {}\nCOUNT {}\nWIDTH {}\nHEIGHT 1\nVIEWPOINT 0 0 0 1 0 "
      "0 0\nPOINTS {}\nDATA {}\n",
      fmt::join(fields, " "), fmt::join(sizes, " "), fmt::join(types, " "),
      fmt::join(std::string(fields.size(), '1'), " "), geometry.points_m.size(),
      geometry.points_m.size(), wide ? "ascii" : "binary");
  for (size_t i = 0; i < geometry.points_m.size(); ++i) {
    for (const double coordinate : geometry.points_m[i]) {
      if (wide) fmt::format_to(std::back_inserter(bytes), "{:.4f} ", coordinate);
      if (!wide) AppendLittleEndian(static_cast<float>(coordinate), bytes);
    }
    if (!geometry.colours.empty()) {
      const auto [red, green, blue] = geometry.colours[i];
      AppendPcdValue<uint32_t>(red << 16 | green << 8 | blue, wide, bytes);
    }
    for (const auto& [name, values] : geometry.values) AppendPcdValue(values[i], wide, bytes);
    if (wide) bytes.back() = '\n';
  }
  return WriteFile(path, bytes);
}

}  // namespace revisit::formats
