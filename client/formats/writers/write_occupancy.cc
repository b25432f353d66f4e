#include "client/formats/writers/write_occupancy.h"

#include <fmt/format.h>

#include <yaml-cpp/yaml.h>

#include "algorithms/geometry/map_axes.h"
#include "algorithms/model/text.h"
#include "client/formats/text/files.h"

namespace revisit::formats {

Status WriteOccupancyGrid(const std::filesystem::path& path, const Geometry& cells,
                          const Eigen::Vector3d& up, double resolution_m) {
  // The greys of map_server's own saver.
  constexpr char kOccupied = 0;
  constexpr auto kUnknown = static_cast<char>(205);
  constexpr auto kFree = static_cast<char>(254);
  constexpr double kMaxPixels = 1e9;
  const auto occupied = cells.values.find("occupied");
  if (cells.points_m.empty() || occupied == cells.values.end()) {
    return FailedPrecondition("nothing was seen between the grid's two heights");
  }
  const Eigen::Matrix3d R_map_site = LevelMapFromSite(up);
  const auto cell_of = [&](const Eigen::Vector3d& point_m) -> Eigen::Vector2d {
    return ((R_map_site * point_m).head<2>() / resolution_m).array().floor();
  };
  Eigen::AlignedBox2d span;
  for (const Eigen::Vector3d& point_m : cells.points_m) span.extend(cell_of(point_m));
  const Eigen::Array2d size = span.sizes().array() + 1;
  if (size.prod() > kMaxPixels)
    return InvalidArgument("the grid is too large for one image: raise resolution_m");

  const auto width = static_cast<size_t>(size.x());
  std::string pixels(static_cast<size_t>(size.prod()), kUnknown);
  for (size_t i = 0; i < cells.points_m.size(); ++i) {
    const Eigen::Vector2d cell = cell_of(cells.points_m[i]);
    const auto row = static_cast<size_t>(span.max().y() - cell.y());
    pixels[row * width + static_cast<size_t>(cell.x() - span.min().x())] =
        occupied->second[i] > 0 ? kOccupied : kFree;
  }
  const std::filesystem::path image = std::filesystem::path(path).replace_extension(".pgm");
  if (!IsUtf8(image.filename().string()))
    return InvalidArgument("the grid's file name must be UTF-8 text");
  REVISIT_TRY(WriteFile(image, fmt::format("P5\n{} {}\n255\n", size.x(), size.y()) + pixels));
  const auto metres = [&](double cell_count) {
    return fmt::format("{:.6f}", cell_count * resolution_m);
  };
  YAML::Emitter yaml;
  yaml << YAML::BeginMap << "image" << YAML::DoubleQuoted << image.filename().string();
  yaml << "mode"
       << "trinary"
       << "resolution" << metres(1);
  yaml << "origin" << YAML::Flow
       << std::vector<std::string>{metres(span.min().x()), metres(span.min().y()), "0.0"};
  yaml << "negate" << 0 << "occupied_thresh"
       << "0.65"
       << "free_thresh"
       << "0.196" << YAML::EndMap;
  return WriteFile(std::filesystem::path(path).replace_extension(".yaml"),
                   std::string(yaml.c_str()) + '\n');
}

}  // namespace revisit::formats
