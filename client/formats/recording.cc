#include "client/formats/recording.h"

#include <cmath>

#include "client/formats/files.h"
#include "client/formats/layouts.h"

namespace revisit::formats {
namespace {

Result<Recording> OpenFolder(const std::filesystem::path& path, const ReadOptions& options) {
  REVISIT_ASSIGN(const Folder folder, Folder::List(path));
  if (IsTumFolder(folder)) return OpenTumFolder(folder, options);
  if (IsSevenScenesFolder(folder)) return OpenSevenScenesFolder(folder, options);
  if (IsCloudFolder(folder)) return OpenCloudFolder(folder, options);
  return InvalidArgument(
      path.string() +
      ": no scans are here. A session's folder holds depth.txt (TUM RGB-D), frame-N.depth.png "
      "(7-Scenes), velodyne/ (KITTI), or point files beside a pose file");
}

}  // namespace

Result<Recording> OpenRecording(const std::filesystem::path& path, const ReadOptions& options) {
  if (const auto scale = options.depth_units_per_m;
      scale && !(std::isfinite(*scale) && *scale > 0)) {
    return InvalidArgument("the depth scale must be a positive number of units per metre");
  }
  std::error_code error;
  const auto kind = std::filesystem::status(path, error).type();
  if (kind == std::filesystem::file_type::not_found) {
    return NotFound(path.string() + ": there is no such file or folder");
  }
  REVISIT_ASSIGN(Recording recording, kind == std::filesystem::file_type::directory
                                          ? OpenFolder(path, options)
                                          : OpenLoneCloud(path));
  const Sensor& sensor = recording.scans->sensors().front();
  REVISIT_TRY(ValidateSensor(sensor).Within(path.string()));
  if (options.depth_units_per_m && sensor.kind != SensorKind::kDepthCamera) {
    recording.warnings.emplace_back("the depth scale was not used: there are no depth images");
  }
  return recording;
}

}  // namespace revisit::formats
