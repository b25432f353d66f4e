#include "client/cli/arguments/sensor_spec.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "client/formats/text/text.h"

namespace revisit::cli {
namespace {

struct SensorSetting {
  std::string_view name;
  std::variant<int*, double*> field;
  double min = 0;
  double max = 0;
};

std::vector<SensorSetting> SettingsOf(simulation::DepthCamera& camera) {
  return {{"width_px", &camera.width_px, 8, 4096},
          {"height_px", &camera.height_px, 8, 4096},
          {"fov_deg", &camera.fov_deg, 5, 150},
          {"max_range_m", &camera.max_range_m, 0.5, 13},
          {"noise_m", &camera.noise_m, 0, 0.1}};
}

std::vector<SensorSetting> SettingsOf(simulation::SpinningLidar& lidar) {
  return {{"beams", &lidar.beams, 1, 128},
          {"columns", &lidar.columns, 8, 8192},
          {"fov_deg", &lidar.fov_deg, 1, 180},
          {"max_range_m", &lidar.max_range_m, 0.5, 1000},
          {"noise_m", &lidar.noise_m, 0, 1}};
}

std::vector<SensorSetting> SettingsOf(simulation::RosetteLidar& lidar) {
  return {{"rays", &lidar.rays, 100, 1e6},
          {"fov_deg", &lidar.fov_deg, 5, 180},
          {"max_range_m", &lidar.max_range_m, 0.5, 1000},
          {"noise_m", &lidar.noise_m, 0, 1}};
}

std::vector<SensorSetting> SettingsOf(simulation::StereoCamera& camera) {
  return {
      {"width_px", &camera.width_px, 64, 4096},      {"height_px", &camera.height_px, 64, 4096},
      {"fov_deg", &camera.fov_deg, 20, 130},         {"baseline_m", &camera.baseline_m, 0.02, 2},
      {"tilt_deg", &camera.tilt_deg, -90, 90},       {"rate_hz", &camera.rate_hz, 2, 60},
      {"imu_rate_hz", &camera.imu_rate_hz, 0, 1000}, {"noise", &camera.noise, 0, 20}};
}

Status ApplySensorSetting(std::string_view text, const std::vector<SensorSetting>& settings) {
  const std::string_view name = text.substr(0, text.find('='));
  const auto setting = std::ranges::find(settings, name, &SensorSetting::name);
  if (setting == settings.end()) {
    std::vector<std::string_view> names;
    for (const SensorSetting& known : settings) names.push_back(known.name);
    return InvalidArgument(
        fmt::format("\"{}\" is not one of its settings: {}", name, fmt::join(names, ", ")));
  }
  const double value =
      formats::ParseNumber(text.substr(std::min(name.size() + 1, text.size()))).value_or(NAN);
  const bool whole = std::holds_alternative<int*>(setting->field);
  if (!(value >= setting->min && value <= setting->max) || (whole && value != std::floor(value))) {
    return InvalidArgument(fmt::format("{} must be a {}number from {} to {}", name,
                                       whole ? "whole " : "", setting->min, setting->max));
  }
  std::visit([&]<typename Number>(Number* field) { *field = static_cast<Number>(value); },
             setting->field);
  return {};
}

// Those after the colon.
Status ApplySensorSettings(std::string_view spec, const std::vector<SensorSetting>& settings) {
  for (size_t at = std::min(spec.find(':'), spec.size()) + 1; at < spec.size();) {
    const std::string_view text = spec.substr(at, spec.find(',', at) - at);
    REVISIT_TRY(ApplySensorSetting(text, settings));
    at += text.size() + 1;
  }
  return {};
}

}  // namespace

Result<simulation::SensorModel> ParseSensorSpec(std::string_view spec) {
  const std::string_view kind = spec.substr(0, spec.find(':'));
  simulation::SensorModel model = simulation::DepthCamera{};
  if (kind == "lidar") {
    model = simulation::SpinningLidar{};
  } else if (kind == "rosette") {
    model = simulation::RosetteLidar{};
  } else if (kind != "camera") {
    return InvalidArgument(fmt::format("\"{}\" is not camera, lidar or rosette", kind));
  }
  REVISIT_TRY(
      ApplySensorSettings(spec, std::visit([](auto& any) { return SettingsOf(any); }, model)));
  return model;
}

Result<simulation::StereoCamera> ParseStereoSpec(std::string_view spec) {
  if (spec.substr(0, spec.find(':')) != "stereo") {
    return InvalidArgument("the town is flown with a stereo camera, as in stereo:rate_hz=30");
  }
  simulation::StereoCamera camera;
  REVISIT_TRY(ApplySensorSettings(spec, SettingsOf(camera)));
  return camera;
}

}  // namespace revisit::cli
