#pragma once

#include <Eigen/Geometry>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/model/status.h"

namespace revisit {

// A camera in its optical frame: z forward, x right, y down. Pixel centres are whole numbers.
struct PinholeCamera {
  int width_px = 0;
  int height_px = 0;
  double fx_px = 0;
  double fy_px = 0;
  double cx_px = 0;
  double cy_px = 0;
  std::array<double, 5> distortion{};  // k1 k2 p1 p2 k3, as in OpenCV.
};

// A colour camera that takes its images with a lidar's sweeps.
struct MountedCamera {
  PinholeCamera camera;
  Eigen::Isometry3d T_sensor_camera = Eigen::Isometry3d::Identity();
};

// An IMU that is fixed to a stereo camera and shares its clock. Noise that is 0 is not known.
struct MountedImu {
  Eigen::Isometry3d T_sensor_imu = Eigen::Isometry3d::Identity();
  double gyro_noise_density = 0;           // rad / s / sqrt(Hz)
  double gyro_random_walk = 0;             // rad / s^2 / sqrt(Hz)
  double accelerometer_noise_density = 0;  // m / s^2 / sqrt(Hz)
  double accelerometer_random_walk = 0;    // m / s^3 / sqrt(Hz)
};

enum class SensorKind {
  kLidar,         // Point clouds whose rays all start at the sensor's origin.
  kDepthCamera,   // Depth images, with or without colour.
  kStereoCamera,  // Pairs of images. The sensor frame is the left camera's.
  kSurvey,        // Point clouds merged from unknown viewpoints: they tell nothing of free space.
};

struct Sensor {
  std::string name;  // Unique within its session.
  SensorKind kind = SensorKind::kLidar;
  Eigen::Isometry3d T_body_sensor = Eigen::Isometry3d::Identity();  // The mounting.
  double min_range_m = 0;
  double max_range_m = 0;  // 0 if unknown.

  std::optional<PinholeCamera> camera;  // The depth camera, or the left one of a stereo pair.
  double depth_units_per_m = 1000;      // The scale of 16-bit depth images.

  std::optional<PinholeCamera> right_camera;
  Eigen::Isometry3d T_left_right = Eigen::Isometry3d::Identity();
  std::optional<MountedImu> imu;

  std::vector<MountedCamera> mounted_cameras;  // Of a lidar.

  // A ray with no return met nothing within max_range_m: no surface is too dark or shiny for it.
  // Such a ray is a pixel with no reading, or a point at or beyond that range.
  bool no_return_is_free = false;
};

// Fails, naming the field, unless the sensor has all that its kind needs.
Status ValidateSensor(const Sensor& sensor);

}  // namespace revisit
