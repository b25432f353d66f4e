#include "client/formats/layouts/euroc_files.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "client/formats/poses/trajectory.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

// The values of a sensor.yaml by their innermost keys, which are all different. The files are in
// OpenCV's dialect, whose first line is not YAML.
class SensorFile {
 public:
  explicit SensorFile(std::string bytes) {
    const std::string text = DecodeText(std::move(bytes));
    std::string* value = nullptr;
    for (RowReader rows(text); rows.Next();) {
      std::string_view line = rows.line().substr(0, rows.line().find('#'));
      if (const size_t colon = line.find(':'); colon != std::string_view::npos) {
        value = &values_[std::string(Trim(line.substr(0, colon)))];
        line.remove_prefix(colon + 1);
      }
      if (line = Trim(line); line.starts_with("- ")) line.remove_prefix(2);
      if (value != nullptr) value->append(line).push_back(' ');
    }
    const auto is_mark = [](char c) {
      return std::string_view("[],\"'").find(c) != std::string_view::npos;
    };
    for (auto& [key, words] : values_) std::ranges::replace_if(words, is_mark, ' ');
  }

  bool Has(const std::string& key) const { return values_.contains(key); }
  std::string Word(const std::string& key) const {
    return Has(key) ? Lower(Trim(values_.at(key))) : "";
  }

  Result<std::vector<double>> Numbers(const std::string& key, size_t fewest, size_t most) const {
    if (!Has(key)) return InvalidArgument(key + ": it is missing");
    Result<std::vector<double>> numbers = ParseNumbers(values_.at(key));
    if (numbers.ok() && numbers->size() >= fewest && numbers->size() <= most) return numbers;
    return InvalidArgument(
        fewest == most ? fmt::format("{}: it must hold {} numbers", key, most)
                       : fmt::format("{}: it must hold {} to {} numbers", key, fewest, most));
  }

  Result<Eigen::Isometry3d> BodyPose() const {
    const Result<std::vector<double>> matrix = Numbers("data", 16, 16);
    Result<Eigen::Isometry3d> pose = matrix.ok() ? PoseOfMatrix(*matrix) : matrix.status();
    REVISIT_TRY(pose.status().Within("T_BS"));
    return pose;
  }

 private:
  std::map<std::string, std::string> values_;
};

Status CheckLens(const SensorFile& file) {
  const std::string model = file.Word("camera_model");
  const std::string distortion = file.Word("distortion_model");
  const std::string_view known[] = {"", "none", "plumb_bob", "radial-tangential", "radtan"};
  const bool is_pinhole = model.empty() || model == "pinhole";
  if (is_pinhole && std::ranges::count(known, distortion) > 0) return {};
  return InvalidArgument("the lens model " + Excerpt(is_pinhole ? distortion : model) +
                         " cannot be read. Calibrate as pinhole with radial-tangential "
                         "distortion, or undistort the images");
}

}  // namespace

Result<EurocCamera> ParseEurocCamera(std::string bytes) {
  const SensorFile file(std::move(bytes));
  REVISIT_TRY(CheckLens(file));
  REVISIT_ASSIGN(const std::vector<double> size_px, file.Numbers("resolution", 2, 2));
  REVISIT_ASSIGN(const std::vector<double> k, file.Numbers("intrinsics", 4, 4));
  if (!std::ranges::all_of(size_px, [](double px) { return px >= 1 && px <= 1e6; })) {
    return InvalidArgument("resolution: it must be a width and a height in pixels");
  }
  EurocCamera found{
      {static_cast<int>(size_px[0]), static_cast<int>(size_px[1]), k[0], k[1], k[2], k[3]}};
  if (!file.Word("distortion_coefficients").empty()) {
    REVISIT_ASSIGN(const auto coefficients, file.Numbers("distortion_coefficients", 4, 5));
    std::ranges::copy(coefficients, found.camera.distortion.begin());
  }
  REVISIT_ASSIGN(found.T_body_camera, file.BodyPose());
  return found;
}

Result<MountedImu> ParseEurocImu(std::string bytes) {
  const SensorFile file(std::move(bytes));
  MountedImu imu;
  REVISIT_ASSIGN(imu.T_sensor_imu, file.BodyPose());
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
