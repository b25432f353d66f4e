#include "client/formats/layouts/euroc_files.h"

#include <algorithm>
#include <cmath>

#include "client/formats/cameras/intrinsics.h"
#include "client/formats/poses/trajectory.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

Result<Eigen::Isometry3d> PoseOnBody(const YamlFile& file) {
  REVISIT_ASSIGN(const std::vector<double> matrix, file.Numbers("T_BS", 16, 16));
  Result<Eigen::Isometry3d> pose = PoseOfMatrix(matrix);
  REVISIT_TRY(pose.status().Within("T_BS"));
  return pose;
}

}  // namespace

Result<EurocCamera> ParseEurocCamera(std::string bytes) {
  REVISIT_ASSIGN(const YamlFile file, YamlFile::Parse(std::move(bytes)));
  REVISIT_ASSIGN(const Calibration calibration, CalibrationOfYaml(file));
  if (calibration.raw.camera.width_px == 0 || calibration.raw.camera.height_px == 0)
    return InvalidArgument("resolution: it must be a width and a height in pixels");
  REVISIT_ASSIGN(const Eigen::Isometry3d T_body_camera, PoseOnBody(file));
  return EurocCamera{calibration.raw, T_body_camera};
}

Result<MountedImu> ParseEurocImu(std::string bytes) {
  REVISIT_ASSIGN(const YamlFile file, YamlFile::Parse(std::move(bytes)));
  MountedImu imu;
  REVISIT_ASSIGN(imu.T_sensor_imu, PoseOnBody(file));
  for (const auto& [key, noise] :
       {std::pair{"gyroscope_noise_density", &imu.gyro_noise_density},
        {"gyroscope_random_walk", &imu.gyro_random_walk},
        {"accelerometer_noise_density", &imu.accelerometer_noise_density},
        {"accelerometer_random_walk", &imu.accelerometer_random_walk}}) {
    if (!file.Has(key)) continue;
    REVISIT_ASSIGN(const std::vector<double> value, file.Numbers(key, 1, 1));
    *noise = value[0];
  }
  return imu;
}

Result<std::vector<ImuReading>> ParseImuRows(std::string bytes) {
  const std::string text = DecodeText(std::move(bytes));
  std::vector<ImuReading> readings;
  for (RowReader rows(text); rows.Next();) {
    if (readings.empty() && rows.IsHeading()) continue;
    const std::optional<int64_t> time_ns = ParseTimeNs(rows.fields()[0]);
    REVISIT_ASSIGN(const std::span<const double> v, rows.Numbers(1));
    if (!time_ns || v.size() != 6 ||
        !std::ranges::all_of(v, [](double x) { return std::isfinite(x); })) {
      return rows.Error("it must hold a time, three rates of turn and three accelerations");
    }
    readings.push_back({*time_ns, {v[0], v[1], v[2]}, {v[3], v[4], v[5]}});
  }
  std::ranges::stable_sort(readings, {}, &ImuReading::time_ns);
  return readings;
}

}  // namespace revisit::formats
