#pragma once

#include <Eigen/Geometry>
#include <cstdint>
#include <memory>

#include "algorithms/imaging/image.h"
#include "algorithms/model/scan.h"
#include "algorithms/model/sensor.h"
#include "algorithms/model/status.h"

namespace revisit::stereo {

// A camera with square pixels and no distortion.
struct IdealCamera {
  int width_px = 0;
  int height_px = 0;
  double focal_px = 0;
  Eigen::Vector2d center_px = Eigen::Vector2d::Zero();

  // The point that a pixel shows at a depth of 1, and the way back.
  Eigen::Vector3d RayOf(const Eigen::Vector2d& pixel) const {
    return ((pixel - center_px) / focal_px).homogeneous();
  }
  Eigen::Vector2d PixelOf(const Eigen::Vector3d& ray) const {
    return focal_px * ray.hnormalized() + center_px;
  }
};

// Two ideal cameras that see each point on the same row. Its frame is the left one's.
struct Rig {
  IdealCamera camera;
  double baseline_m = 0;
  Eigen::Isometry3d T_sensor_rig = Eigen::Isometry3d::Identity();  // Only a rotation.

  double disparity_at_1m_px() const { return camera.focal_px * baseline_m; }
};

enum class Eye { kLeft, kRight };

// Turns a stereo camera's images into those of a rig. Safe to call from many threads.
class Rectifier {
 public:
  // Fails if the calibration is not that of two cameras with one view.
  static Result<Rectifier> For(const Sensor& sensor);

  const Rig& rig() const { return rig_; }

  Result<Image<uint8_t>> Rectify(const StereoPair& pair, Eye eye) const;

 private:
  struct Maps;

  Rig rig_;
  Eigen::Vector2i given_size_px_;
  int shrink_ = 1;
  std::shared_ptr<const Maps> maps_;  // Null if the images come rectified.
};

}  // namespace revisit::stereo
