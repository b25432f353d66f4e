#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <span>

#include "client/formats/cameras/organised_cloud.h"
#include "client/formats/layouts/cloud_notes.h"
#include "client/formats/layouts/layouts.h"
#include "client/formats/layouts/ptx_layout.h"
#include "client/formats/points/point_file.h"
#include "client/formats/poses/pose_files.h"

namespace revisit::formats {
namespace {

constexpr size_t kMaxTilePoints = 1'000'000;
constexpr double kMaxTileSideM = 1000;  // A float resolves 0.03 mm at half of this.

// Halves the points along their longest side until each part is a scan of modest size, about an
// origin of its own.
void CutIntoTiles(const PointFile& file, std::span<size_t> indices, std::vector<Scan>& tiles) {
  Eigen::AlignedBox3d box;
  for (const size_t i : indices) box.extend(file.points[i]);
  int axis = 0;
  if (box.sizes().maxCoeff(&axis) > kMaxTileSideM || indices.size() > kMaxTilePoints) {
    const size_t half = indices.size() / 2;
    std::ranges::nth_element(indices, indices.begin() + std::ssize(indices) / 2, {},
                             [&](size_t i) { return file.points[i][axis]; });
    CutIntoTiles(file, indices.first(half), tiles);
    return CutIntoTiles(file, indices.subspan(half), tiles);
  }
  const Eigen::Vector3d origin_m = box.center().array().round();
  PointCloud cloud;
  for (const size_t i : indices) {
    cloud.points_m.emplace_back((file.points[i] - origin_m).cast<float>());
    if (!file.colours.empty()) cloud.colours.push_back(file.colours[i]);
  }
  tiles.push_back(
      {{.T_session_body = Eigen::Isometry3d(Eigen::Translation3d(origin_m))}, std::move(cloud)});
}

std::vector<Scan> SurveyTiles(const PointFile& file) {
  constexpr double kMaxCoordinateM = 1e8;  // Beyond any map. Some tools mark "no data" this way.
  std::vector<size_t> indices(file.points.size());
  std::iota(indices.begin(), indices.end(), 0);
  std::erase_if(indices, [&](size_t i) {
    return file.points[i].isZero(0) || file.points[i].cwiseAbs().maxCoeff() > kMaxCoordinateM;
  });
  std::vector<Scan> tiles;
  if (!indices.empty()) CutIntoTiles(file, indices, tiles);
  return tiles;
}

Eigen::Isometry3d SensorFromFile(const PointFile& file, const ReadOptions& options,
                                 Recording& notes) {
  if (!file.viewpoint) return Eigen::Isometry3d::Identity();
  const bool in_world_frame =
      options.points_in_world.value_or(GathersAbout(file, file.viewpoint->translation()));
  notes.assumptions.push_back(
      std::string("VIEWPOINT is the sensor's pose in the world, and the points are in the ") +
      (in_world_frame ? "world's frame" : "sensor's frame"));
  return in_world_frame ? file.viewpoint->inverse() : Eigen::Isometry3d::Identity();
}

Result<Recording> AsDepthImage(const PointFile& file, const CloudCamera& found,
                               const Eigen::Isometry3d& T_sensor_file, Recording recording) {
  const Eigen::Isometry3d& mount = found.T_sensor_optical;
  std::vector<Scan> scans(1);
  scans[0].header.T_session_body = file.viewpoint.value_or(Eigen::Isometry3d::Identity()) * mount;
  REVISIT_ASSIGN(scans[0].data, ToDepthFrame(file, mount.inverse() * T_sensor_file, found.camera));
  recording.assumptions.push_back(found.Describe());
  recording.skipped_points = [skipped = file.left_out()] { return skipped; };
  recording.scans =
      std::make_shared<MemoryScanSource>(std::vector{found.AsSensor()}, std::move(scans));
  return recording;
}

}  // namespace

Result<Recording> OpenLoneCloud(const std::filesystem::path& path, const ReadOptions& options) {
  if (HoldsPoses(path)) {
    return InvalidArgument(
        path.string() +
        ": it holds poses but no scans. Give the folder of the scans, and name it with --poses");
  }
  REVISIT_ASSIGN(PointFile file, ReadPointFileInMetres(path));
  if (!file.stations.empty() && options.points_in_world != true) return OpenStations(file, options);
  if (file.points.empty() && file.withheld > 0)
    return InvalidArgument(path.string() + ": all its points are marked as withheld");
  if (options.fixed_sensor && !file.viewpoint) file.viewpoint = Eigen::Isometry3d::Identity();
  Recording recording{.layout = "cloud"};
  NoteUnits(file, recording);
  if (file.withheld > 0) {
    recording.assumptions.push_back(
        fmt::format("{} points are marked as withheld, and are left out", file.withheld));
  }
  const Eigen::Isometry3d T_sensor_file = SensorFromFile(file, options, recording);
  if (const auto camera = FitCloudCamera(file, T_sensor_file);
      camera && (file.viewpoint || options.points_in_world != true)) {
    return AsDepthImage(file, *camera, T_sensor_file, std::move(recording));
  }
  Sensor sensor{.name = "survey", .kind = SensorKind::kSurvey};
  std::vector<Scan> scans;
  if (file.viewpoint) {
    sensor = {.name = "lidar", .kind = SensorKind::kLidar};
    scans.push_back({{.T_session_body = file.viewpoint}, ToSensorFrame(file, T_sensor_file)});
  } else {
    scans = SurveyTiles(file);
    recording.assumptions.emplace_back(
        "the file tells no viewpoint, so it is a survey: it shows surfaces, but not free space");
  }

  size_t kept = 0;
  for (const Scan& scan : scans) kept += std::get<PointCloud>(scan.data).points_m.size();
  if (kept == 0) return InvalidArgument(path.string() + ": it holds no valid points");
  recording.skipped_points = [skipped = file.left_out() + file.points.size() - kept] {
    return skipped;
  };
  recording.scans = std::make_shared<MemoryScanSource>(std::vector{sensor}, std::move(scans));
  return recording;
}

}  // namespace revisit::formats
