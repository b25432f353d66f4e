#pragma once

#include <Eigen/Core>
#include <vector>

#include "algorithms/model/scan.h"
#include "algorithms/model/sensor.h"
#include "algorithms/model/status.h"

// A lidar's points as its mounted cameras see them.
namespace revisit {

struct ProjectedPoint {
  Eigen::Vector2f pixel;  // In the undistorted image. It rounds to a pixel that exists.
  float depth_m;
  uint32_t index;
};

// The points in a camera's view, less those that nearer ones hide from it.
std::vector<ProjectedPoint> ProjectVisible(const MountedCamera& mounted, const PointCloud& cloud);

// Gives a cloud that has images, and no colours of its own, their colours. Points that no camera
// sees are black. The images are dropped.
Status ColourFromImages(const Sensor& sensor, PointCloud& cloud);

// Fails unless the cloud has no images, or one of the right size for each mounted camera.
Status CheckCloudImages(const Sensor& sensor, const PointCloud& cloud);

}  // namespace revisit
