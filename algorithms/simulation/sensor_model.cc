#include "algorithms/simulation/sensor_model.h"

#include <cmath>
#include <numbers>

namespace revisit::simulation {
namespace {

constexpr double kRadPerDeg = std::numbers::pi / 180;

PinholeCamera IntrinsicsOf(const DepthCamera& model) {
  const double focal_px = model.width_px / 2.0 / std::tan(model.fov_deg / 2 * kRadPerDeg);
  return {model.width_px,
          model.height_px,
          focal_px,
          focal_px,
          (model.width_px - 1) / 2.0,
          (model.height_px - 1) / 2.0};
}

std::vector<Eigen::Vector3f> RaysOf(const DepthCamera& model, size_t /*scan*/) {
  const PinholeCamera camera = IntrinsicsOf(model);
  std::vector<Eigen::Vector3f> rays;
  rays.reserve(static_cast<size_t>(camera.width_px) * camera.height_px);
  for (int y = 0; y < camera.height_px; ++y) {
    for (int x = 0; x < camera.width_px; ++x) {
      rays.push_back(
          Eigen::Vector3f(x - camera.cx_px, y - camera.cy_px, camera.fx_px).normalized());
    }
  }
  return rays;
}

std::vector<Eigen::Vector3f> RaysOf(const SpinningLidar& model, size_t /*scan*/) {
  std::vector<Eigen::Vector3f> rays;
  for (int beam = 0; beam < model.beams; ++beam) {
    const double height = model.beams == 1 ? 0 : beam / (model.beams - 1.0) - 0.5;
    const double elevation_rad = height * model.fov_deg * kRadPerDeg;
    const float flat = std::cos(elevation_rad), up = std::sin(elevation_rad);
    for (int column = 0; column < model.columns; ++column) {
      const float azimuth_rad = 2 * std::numbers::pi * column / model.columns;
      rays.emplace_back(flat * std::cos(azimuth_rad), flat * std::sin(azimuth_rad), up);
    }
  }
  return rays;
}

// Two prisms turn against each other, at rates whose ratio is irrational.
std::vector<Eigen::Vector3f> RaysOf(const RosetteLidar& model, size_t scan) {
  constexpr double kTurnsPerScan = 61;
  std::vector<Eigen::Vector3f> rays;
  for (int i = 0; i < model.rays; ++i) {
    const double first_rad = 2 * std::numbers::pi * kTurnsPerScan * (scan + 1.0 * i / model.rays);
    const double second_rad = -first_rad / std::numbers::phi;
    const Eigen::Vector2d bend_rad = model.fov_deg / 4 * kRadPerDeg *
                                     Eigen::Vector2d(std::cos(first_rad) + std::cos(second_rad),
                                                     std::sin(first_rad) + std::sin(second_rad));
    const Eigen::Vector2d aside = std::sin(bend_rad.norm()) * bend_rad.normalized();
    rays.emplace_back(std::cos(bend_rad.norm()), aside.x(), aside.y());
  }
  return rays;
}

}  // namespace

Sensor DescribeSensor(const SensorModel& model) {
  Sensor sensor{.name = "lidar", .kind = SensorKind::kLidar};
  sensor.min_range_m = std::visit([](const auto& any) { return any.min_range_m; }, model);
  sensor.max_range_m = std::visit([](const auto& any) { return any.max_range_m; }, model);
  if (const auto* camera = std::get_if<DepthCamera>(&model)) {
    sensor.name = "camera";
    sensor.kind = SensorKind::kDepthCamera;
    sensor.camera = IntrinsicsOf(*camera);
    sensor.T_body_sensor.linear() << 0, 0, 1, -1, 0, 0, 0, -1, 0;
  }
  return sensor;
}

std::vector<Eigen::Vector3f> RayDirections(const SensorModel& model, size_t scan) {
  return std::visit([&](const auto& any) { return RaysOf(any, scan); }, model);
}

}  // namespace revisit::simulation
