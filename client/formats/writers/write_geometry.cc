#include "client/formats/writers/write_geometry.h"

#include <fmt/format.h>

#include "client/formats/points/scalar.h"
#include "client/formats/text/files.h"

namespace revisit::formats {

Status CheckValueNames(const Geometry& geometry) {
  for (const auto& [name, values] : geometry.values) {
    if (name.empty() ||
        name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != name.npos) {
      return DataLoss("a value of the map has a name that is not snake_case");
    }
  }
  return {};
}

Status WriteGeometry(const std::filesystem::path& path, const Geometry& geometry) {
  REVISIT_TRY(CheckValueNames(geometry));
  std::string bytes = fmt::format("ply\nformat binary_little_endian 1.0\nelement vertex {}\n",
                                  geometry.points_m.size());
  for (const char* axis : {"x", "y", "z"}) bytes += fmt::format("property double {}\n", axis);
  for (const char* channel : {"red", "green", "blue"}) {
    if (!geometry.colours.empty()) bytes += fmt::format("property uchar {}\n", channel);
  }
  for (const auto& [name, values] : geometry.values) {
    bytes += fmt::format("property float {}\n", name);
  }
  if (!geometry.triangles.empty()) {
    bytes += fmt::format("element face {}\nproperty list uchar int vertex_indices\n",
                         geometry.triangles.size());
  }
  bytes += "end_header\n";

  for (size_t i = 0; i < geometry.points_m.size(); ++i) {
    for (const double coordinate : geometry.points_m[i]) AppendLittleEndian(coordinate, bytes);
    if (!geometry.colours.empty()) AppendLittleEndian(geometry.colours[i], bytes);
    for (const auto& [name, values] : geometry.values) AppendLittleEndian(values[i], bytes);
  }
  for (const auto& triangle : geometry.triangles) {
    AppendLittleEndian<uint8_t>(triangle.size(), bytes);
    AppendLittleEndian(triangle, bytes);
  }
  return WriteFile(path, bytes);
}

}  // namespace revisit::formats
