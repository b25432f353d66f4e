#include "client/formats/points/point_file.h"

#include <algorithm>

#include "client/formats/points/laz.h"
#include "client/formats/text/files.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

struct PointFormat {
  std::string_view ending;
  Result<PointFile> (*parse)(std::string bytes);
};

constexpr PointFormat kPointFormats[] = {
    {".pcd", ParsePcd},       {".ply", ParsePly},       {"points_compact.bin", ParseXyzFloats},
    {".bin", ParseFloatScan}, {".las", ParseLas},       {".laz", ParseLas},
    {".xyz", ParsePointText}, {".pts", ParsePointText}, {".csv", ParsePointText},
    {".asc", ParsePointText}, {".txt", ParsePointText}, {".ptx", ParsePtx},
};

const PointFormat* FindPointFormat(const std::filesystem::path& path) {
  const std::string name = Lower(path.filename().string());
  const auto* found = std::ranges::find_if(
      kPointFormats, [&](const PointFormat& format) { return name.ends_with(format.ending); });
  return found == std::end(kPointFormats) ? nullptr : found;
}

double MedianDistance(const std::vector<Eigen::Vector3d>& points, const Eigen::Vector3d& from) {
  std::vector<double> distances;
  for (size_t i = 0; i < points.size(); i += points.size() / 1000 + 1) {
    if (!points[i].isZero(0)) distances.push_back((points[i] - from).norm());
  }
  if (distances.empty()) return 0;
  const auto middle = distances.begin() + std::ssize(distances) / 2;
  std::ranges::nth_element(distances, middle);
  return *middle;
}

}  // namespace

bool IsPointFile(const std::filesystem::path& path) { return FindPointFormat(path) != nullptr; }

Result<PointFile> ReadPointFile(const std::filesystem::path& path) {
  if (const PointFormat* format = FindPointFormat(path)) {
    return ParseFile(path, [&](std::string bytes) {
      return format->parse == ParseLas && IsLaz(bytes) ? ReadLaz(path, bytes)
                                                       : format->parse(std::move(bytes));
    });
  }
  if (Lower(path.extension().string()) == ".e57") {
    return InvalidArgument(path.string() +
                           ": E57 files are not read. Convert it first: pdal translate IN.e57 "
                           "OUT.ply --writers.ply.storage_mode='little endian'. To get PDAL: "
                           "conda install -c conda-forge libpdal-e57");
  }
  std::string endings;
  for (const PointFormat& format : kPointFormats) {
    if (format.ending.starts_with('.')) endings.append(" ").append(format.ending);
  }
  return InvalidArgument(
      path.string() + ": give a session's folder, a ROS bag, or a point file that ends in one of" +
      endings);
}

Result<PointFile> ReadPointFileInMetres(const std::filesystem::path& path) {
  REVISIT_ASSIGN(PointFile file, ReadPointFile(path));
  if (file.in_degrees) {
    return InvalidArgument(
        path.string() +
        ": its coordinates are in degrees. Project it first, with the code of its UTM zone: "
        "pdal translate IN.las OUT.las reprojection --filters.reprojection.out_srs=EPSG:CODE. "
        "To get PDAL: conda install -c conda-forge libpdal-core");
  }
  if (!file.unit_m.isOnes()) {
    for (Eigen::Vector3d& point : file.points) point.array() *= file.unit_m;
  }
  return file;
}

PointCloud ToSensorFrame(const PointFile& file, const Eigen::Isometry3d& T_sensor_file) {
  PointCloud cloud;
  cloud.points_m.reserve(file.points.size());
  cloud.colours.reserve(file.colours.size());
  for (size_t i = 0; i < file.points.size(); ++i) {
    const Eigen::Vector3f point_m = (T_sensor_file * file.points[i]).cast<float>();
    if (file.points[i].isZero(0) || !point_m.allFinite()) continue;
    cloud.points_m.push_back(point_m);
    if (!file.colours.empty()) cloud.colours.push_back(file.colours[i]);
  }
  return cloud;
}

bool GathersAbout(const PointFile& file, const Eigen::Vector3d& position) {
  // A wide margin: a sensor that looks along its own path also has points near its position.
  constexpr double kNearer = 0.4;
  return MedianDistance(file.points, position) <
         kNearer * MedianDistance(file.points, Eigen::Vector3d::Zero());
}

}  // namespace revisit::formats
