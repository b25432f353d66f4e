#include "client/formats/writers/write_ply.h"

#include "client/formats/points/scalar.h"
#include "client/formats/text/files.h"

namespace revisit::formats {

Status WritePly(const std::filesystem::path& path, std::span<const Eigen::Vector3d> points,
                std::optional<std::span<const int>> changes, std::span<const Rgb> colours) {
  std::string bytes = "ply\nformat binary_little_endian 1.0\nelement vertex " +
                      std::to_string(points.size()) +
                      "\nproperty double x\nproperty double y\nproperty double z\n";
  if (changes) bytes += "property int change\n";
  if (!colours.empty()) bytes += "property uchar red\nproperty uchar green\nproperty uchar blue\n";
  bytes += "end_header\n";
  for (size_t i = 0; i < points.size(); ++i) {
    for (const double coordinate : points[i]) AppendLittleEndian(coordinate, bytes);
    if (changes) AppendLittleEndian<int32_t>((*changes)[i], bytes);
    if (!colours.empty()) AppendLittleEndian(colours[i], bytes);
  }
  return WriteFile(path, bytes);
}

}  // namespace revisit::formats
