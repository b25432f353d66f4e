#include "client/formats/layouts/cloud_scans.h"

#include <atomic>
#include <numeric>

#include "client/formats/cameras/organised_cloud.h"
#include "client/formats/layouts/cloud_notes.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

struct CloudFileSource : ScanSource {
  explicit CloudFileSource(size_t count) : skipped(count) {}

  const std::vector<Sensor>& sensors() const override { return the_sensor; }
  const std::vector<ScanHeader>& headers() const override { return scan_headers; }

  Result<ScanData> Read(size_t index) const override {
    REVISIT_ASSIGN(const PointFile file, ReadPointFileInMetres(files.at(index)));
    if (const auto& camera = the_sensor[0].camera) {
      Result<DepthFrame> frame = ToDepthFrame(file, T_sensor_file[index], *camera);
      REVISIT_TRY(frame.status().Within(files[index].string()));
      skipped[index] = file.left_out();
      return ScanData(*std::move(frame));
    }
    PointCloud cloud = ToSensorFrame(file, T_sensor_file[index]);
    skipped[index] = file.left_out() + file.points.size() - cloud.points_m.size();
    return ScanData(std::move(cloud));
  }

  std::vector<Sensor> the_sensor;
  std::vector<std::filesystem::path> files;
  std::vector<ScanHeader> scan_headers;
  std::vector<Eigen::Isometry3d> T_sensor_file;
  mutable std::vector<std::atomic<size_t>> skipped;
};

Status TakeAsCameraIfItFits(CloudFileSource& source, Recording& notes) {
  if (!CanBeOrganised(source.files[0])) return {};
  REVISIT_ASSIGN(const PointFile first, ReadPointFileInMetres(source.files[0]));
  const std::optional<CloudCamera> found = FitCloudCamera(first, source.T_sensor_file[0]);
  if (!found) return {};
  source.the_sensor = {found->AsSensor()};
  for (size_t i = 0; i < source.files.size(); ++i) {
    source.scan_headers[i].T_session_body =
        *source.scan_headers[i].T_session_body * found->T_sensor_optical;
    source.T_sensor_file[i] = found->T_sensor_optical.inverse() * source.T_sensor_file[i];
  }
  notes.assumptions.push_back(found->Describe());
  return {};
}

}  // namespace

Status AddCloudScans(const std::vector<std::filesystem::path>& clouds,
                     const std::vector<PosedScan>& scans, SensorKind kind, bool in_world_frame,
                     Recording& recording) {
  const auto source = std::make_shared<CloudFileSource>(scans.size());
  source->the_sensor = {{.name = kind == SensorKind::kSurvey ? "survey" : "lidar", .kind = kind}};
  for (const auto& [index, header] : scans) {
    source->files.push_back(clouds[index]);
    source->scan_headers.push_back(header);
    source->T_sensor_file.push_back(in_world_frame ? header.T_session_body->inverse()
                                                   : Eigen::Isometry3d::Identity());
  }
  if (kind == SensorKind::kLidar) REVISIT_TRY(TakeAsCameraIfItFits(*source, recording));
  // Only LAS has units, and the first file speaks for all.
  if (const std::string ending = Lower(source->files[0].extension().string());
      ending == ".las" || ending == ".laz") {
    REVISIT_ASSIGN(const PointFile first, ReadPointFile(source->files[0]));
    NoteUnits(first, recording);
  }
  recording.scans = source;
  recording.skipped_points = [source] {
    return std::accumulate(source->skipped.begin(), source->skipped.end(), size_t{0});
  };
  return {};
}

}  // namespace revisit::formats
