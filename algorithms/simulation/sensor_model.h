#pragma once

#include <Eigen/Core>
#include <variant>
#include <vector>

#include "algorithms/model/sensor.h"

// The sensors that can be simulated. Each rides on a body with x forward, y left and z up.
namespace revisit::simulation {

// A structured-light or stereo camera. It gives no depth on surfaces seen edge-on.
struct DepthCamera {
  int width_px = 320;
  int height_px = 240;
  double fov_deg = 63;  // From left to right.
  double min_range_m = 0.3;
  double max_range_m = 6;
  double noise_m = 0.0015;  // One sigma at a depth of 1 m. It grows with the square of the depth.
  double range_scale = 1;   // Other than 1 if it is miscalibrated.
  bool colour = true;
};

// Beams spread evenly over `fov_deg` of elevation. A single beam is a planar lidar.
struct SpinningLidar {
  int beams = 32;
  int columns = 1024;  // Rays of each beam in one turn.
  double fov_deg = 45;
  double min_range_m = 0.3;
  double max_range_m = 60;
  double noise_m = 0.015;  // One sigma, at any range.
  double range_scale = 1;
};

// Draws a rosette that never repeats within a cone about x, as Livox lidars do.
struct RosetteLidar {
  int rays = 24000;  // In one scan.
  double fov_deg = 70;
  double min_range_m = 0.3;
  double max_range_m = 90;
  double noise_m = 0.02;
  double range_scale = 1;
};

using SensorModel = std::variant<DepthCamera, SpinningLidar, RosetteLidar>;

// The sensor as a session describes it.
Sensor DescribeSensor(const SensorModel& model);

// The unit directions of one scan's rays, in the sensor's frame. A camera's go row by row.
std::vector<Eigen::Vector3f> RayDirections(const SensorModel& model, size_t scan);

}  // namespace revisit::simulation
