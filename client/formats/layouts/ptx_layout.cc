#include "client/formats/layouts/ptx_layout.h"

#include <algorithm>

namespace revisit::formats {
namespace {

void AppendStationScans(const PointFile& file, std::vector<Scan>& scans) {
  constexpr int64_t kStationPeriodNs = 1'000'000'000;  // PTX has no times, only an order.
  for (size_t i = 0; i < file.stations.size(); ++i) {
    const Station& station = file.stations[i];
    const size_t end =
        i + 1 < file.stations.size() ? file.stations[i + 1].first_point : file.points.size();
    const Eigen::Isometry3d T_sensor_file = station.T_file_sensor.inverse();
    PointCloud cloud;
    cloud.points_m.reserve(end - station.first_point);
    for (size_t point = station.first_point; point < end; ++point) {
      const Eigen::Vector3f point_m = (T_sensor_file * file.points[point]).cast<float>();
      if (!point_m.allFinite()) continue;
      cloud.points_m.push_back(point_m);
      if (!file.colours.empty()) cloud.colours.push_back(file.colours[point]);
    }
    scans.push_back(
        {{.time_ns = std::ssize(scans) * kStationPeriodNs, .T_session_body = station.T_file_sensor},
         std::move(cloud)});
  }
}

Recording RecordingOfStations(std::vector<Scan> scans, size_t rays, const ReadOptions& options) {
  Recording recording{.layout = "ptx",
                      .assumptions = {"each PTX header gives its scanner's pose in the world"}};
  const bool unmoved = std::ranges::all_of(
      scans, [](const Scan& scan) { return scan.header.T_session_body->matrix().isIdentity(); });
  if (unmoved && scans.size() > 1 && !options.fixed_sensor) {
    recording.warnings.emplace_back(
        "every pose is the identity, which is right only for a fixed sensor. Register the scans "
        "before you export them, or add --points-frame world if their points already are");
  }
  if (options.poses || options.T_body_sensor || options.invert_poses)
    recording.warnings.emplace_back("the flags about poses were not used: PTX has its own poses");
  size_t skipped = rays;
  for (const Scan& scan : scans) skipped -= std::get<PointCloud>(scan.data).points_m.size();
  recording.skipped_points = [skipped] { return skipped; };
  recording.scans = std::make_shared<MemoryScanSource>(
      std::vector{Sensor{.name = "lidar", .kind = SensorKind::kLidar}}, std::move(scans));
  return recording;
}

}  // namespace

Recording OpenStations(const PointFile& file, const ReadOptions& options) {
  std::vector<Scan> scans;
  AppendStationScans(file, scans);
  return RecordingOfStations(std::move(scans), file.points.size() + file.left_out(), options);
}

Result<Recording> OpenPtxFiles(const std::vector<std::filesystem::path>& paths,
                               const ReadOptions& options) {
  std::vector<Scan> scans;
  size_t rays = 0;
  for (const std::filesystem::path& path : paths) {
    REVISIT_ASSIGN(const PointFile file, ReadPointFile(path));
    if (file.points.empty()) return InvalidArgument(path.string() + ": it holds no valid points");
    if (file.stations.empty()) {
      return InvalidArgument(path.string() +
                             ": its points are out of range of its scanner's position. To read "
                             "the files as a survey, add --points-frame world");
    }
    AppendStationScans(file, scans);
    rays += file.points.size() + file.left_out();
  }
  return RecordingOfStations(std::move(scans), rays, options);
}

}  // namespace revisit::formats
