#include "client/formats/writers/write_pcd.h"

#include <fmt/format.h>

#include <algorithm>

#include "client/formats/points/scalar.h"
#include "client/formats/text/files.h"
#include "client/formats/writers/write_geometry.h"

namespace revisit::formats {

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

  std::string bytes = fmt::format(
      "VERSION 0.7\nFIELDS {}\nSIZE {}\nTYPE {}\nCOUNT {}\nWIDTH {}\nHEIGHT 1\nVIEWPOINT 0 0 0 1 0 "
      "0 0\nPOINTS {}\nDATA binary\n",
      fmt::join(fields, " "), fmt::join(sizes, " "),
      fmt::join(std::string(fields.size(), 'F'), " "),
      fmt::join(std::string(fields.size(), '1'), " "), geometry.points_m.size(),
      geometry.points_m.size());
  for (size_t i = 0; i < geometry.points_m.size(); ++i) {
    for (const double coordinate : geometry.points_m[i]) {
      wide ? AppendLittleEndian(coordinate, bytes)
           : AppendLittleEndian(static_cast<float>(coordinate), bytes);
    }
    if (!geometry.colours.empty()) {
      const auto [red, green, blue] = geometry.colours[i];
      AppendLittleEndian<uint32_t>(red << 16 | green << 8 | blue, bytes);
    }
    for (const auto& [name, values] : geometry.values) AppendLittleEndian(values[i], bytes);
  }
  return WriteFile(path, bytes);
}

}  // namespace revisit::formats
