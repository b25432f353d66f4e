#include "client/formats/writers/write_euroc.h"

#include <fmt/format.h>

#include <yaml-cpp/yaml.h>

#include <span>

#include "algorithms/pipeline/parallel.h"
#include "client/formats/text/files.h"

namespace revisit::formats {
namespace {

YAML::Node YamlList(std::span<const double> numbers) {
  YAML::Node list(std::vector<double>(numbers.begin(), numbers.end()));
  list.SetStyle(YAML::EmitterStyle::Flow);
  return list;
}

YAML::Node YamlOfSensor(const char* type, const Eigen::Isometry3d& T_body_sensor) {
  const Eigen::Matrix<double, 4, 4, Eigen::RowMajor> rows = T_body_sensor.matrix();
  YAML::Node yaml;
  yaml["sensor_type"] = type;
  yaml["T_BS"]["cols"] = 4;
  yaml["T_BS"]["rows"] = 4;
  yaml["T_BS"]["data"] = YamlList({rows.data(), rows.data() + rows.size()});
  return yaml;
}

std::string YamlOfCamera(const PinholeCamera& camera, const Eigen::Isometry3d& T_body_camera) {
  YAML::Node yaml = YamlOfSensor("camera", T_body_camera);
  yaml["resolution"] = YamlList(std::array{1.0 * camera.width_px, 1.0 * camera.height_px});
  yaml["camera_model"] = "pinhole";
  yaml["intrinsics"] = YamlList(std::array{camera.fx_px, camera.fy_px, camera.cx_px, camera.cy_px});
  yaml["distortion_model"] = "radial-tangential";
  yaml["distortion_coefficients"] =
      YamlList(std::span(camera.distortion).first(camera.distortion[4] == 0 ? 4 : 5));
  return YAML::Dump(yaml) + '\n';
}

std::string YamlOfImu(const MountedImu& imu, const Eigen::Isometry3d& T_body_sensor) {
  YAML::Node yaml = YamlOfSensor("imu", T_body_sensor * imu.T_sensor_imu);
  yaml["gyroscope_noise_density"] = imu.gyro_noise_density;
  yaml["gyroscope_random_walk"] = imu.gyro_random_walk;
  yaml["accelerometer_noise_density"] = imu.accelerometer_noise_density;
  yaml["accelerometer_random_walk"] = imu.accelerometer_random_walk;
  return YAML::Dump(yaml) + '\n';
}

// Returns the image's row of data.csv.
Result<std::string> WriteEye(const EncodedImage& image, int64_t time_ns,
                             const std::filesystem::path& folder) {
  if (image.encoding != ImageEncoding::kPng && image.encoding != ImageEncoding::kJpeg) {
    return InvalidArgument("only PNG and JPEG images can be written as EuRoC");
  }
  const std::string name =
      fmt::format("{}.{}", time_ns, image.encoding == ImageEncoding::kPng ? "png" : "jpg");
  REVISIT_TRY(WriteFile(folder / "data" / name, image.bytes));
  return fmt::format("{},{}\n", time_ns, name);
}

}  // namespace

Status WriteEuroc(const ScanSource& scans, const std::filesystem::path& folder) {
  const std::filesystem::path root = folder / "mav0";
  std::string left_rows = "#timestamp [ns],filename\n";
  std::string right_rows = left_rows;
  std::string imu_rows = "#timestamp [ns],w_x [rad s^-1],w_y,w_z,a_x [m s^-2],a_y,a_z\n";
  Progress unreported;
  REVISIT_TRY(
      ParallelThenInOrder(scans.headers().size(), unreported, [&](size_t i) -> Result<OrderedStep> {
        REVISIT_ASSIGN(const ScanData data, scans.Read(i));
        const auto& pair = std::get<StereoPair>(data);
        REVISIT_ASSIGN(const auto left,
                       WriteEye(pair.left, scans.headers()[i].time_ns, root / "cam0"));
        REVISIT_ASSIGN(const auto right,
                       WriteEye(pair.right, scans.headers()[i].time_ns, root / "cam1"));
        return OrderedStep([&, left, right, readings = pair.imu] {
          left_rows += left;
          right_rows += right;
          for (const auto& [time_ns, turn, acceleration] : readings) {
            imu_rows += fmt::format("{},{},{}\n", time_ns, fmt::join(turn, ","),
                                    fmt::join(acceleration, ","));
          }
        });
      }));
  const Sensor& sensor = scans.sensors()[0];
  REVISIT_TRY(WriteFile(root / "cam0/data.csv", left_rows));
  REVISIT_TRY(WriteFile(root / "cam1/data.csv", right_rows));
  REVISIT_TRY(
      WriteFile(root / "cam0/sensor.yaml", YamlOfCamera(*sensor.camera, sensor.T_body_sensor)));
  REVISIT_TRY(
      WriteFile(root / "cam1/sensor.yaml",
                YamlOfCamera(*sensor.right_camera, sensor.T_body_sensor * sensor.T_left_right)));
  if (!sensor.imu) return {};
  REVISIT_TRY(WriteFile(root / "imu0/data.csv", imu_rows));
  return WriteFile(root / "imu0/sensor.yaml", YamlOfImu(*sensor.imu, sensor.T_body_sensor));
}

}  // namespace revisit::formats
