#pragma once

#include "algorithms/model/sensor.h"
#include "client/formats/points/point_file.h"

// Clouds that a depth camera saved with one point for each pixel.
namespace revisit::formats {

struct CloudCamera {
  PinholeCamera camera;
  Eigen::Isometry3d T_sensor_optical;  // Some drivers have x forward.

  Sensor AsSensor() const {
    return {.name = "camera", .kind = SensorKind::kDepthCamera, .camera = camera};
  }
  std::string Describe() const;
};

bool CanBeOrganised(const std::filesystem::path& path);  // By its format.

// The pinhole camera whose pixels the points are. Nothing if the file is not organised, or if no
// such camera fits, as with a lidar's rows.
std::optional<CloudCamera> FitCloudCamera(const PointFile& file,
                                          const Eigen::Isometry3d& T_sensor_file);

// Fails if the file is not of the camera's size.
Result<DepthFrame> ToDepthFrame(const PointFile& file, const Eigen::Isometry3d& T_optical_file,
                                const PinholeCamera& camera);

}  // namespace revisit::formats
