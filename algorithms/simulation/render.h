#pragma once

#include <Eigen/Geometry>
#include <vector>

#include "algorithms/model/scan.h"
#include "algorithms/simulation/random.h"
#include "algorithms/simulation/ray_caster.h"
#include "algorithms/simulation/sensor_model.h"

namespace revisit::simulation {

// The rays of one scan in the world, and what each would truly measure.
class ScanRays {
 public:
  ScanRays(std::span<const Object> objects, const SensorModel& model,
           const Eigen::Isometry3d& T_world_sensor, size_t scan);

  size_t size() const { return directions_.size(); }
  const Eigen::Vector3f& origin_m() const { return caster_.origin_m(); }
  const Eigen::Vector3f& InSensor(size_t ray) const { return directions_[ray]; }
  Eigen::Vector3f InWorld(size_t ray) const { return R_world_sensor_ * directions_[ray]; }
  Eigen::Vector3f PointAt(size_t ray, float range_m) const {
    return origin_m() + range_m * InWorld(ray);
  }

  Hit Cast(size_t ray) const { return caster_.Cast(InWorld(ray)); }

  // Whether the sensor gets a reading of that hit.
  bool Returns(size_t ray, const Hit& hit) const;

 private:
  RayCaster caster_;
  Sensor sensor_;
  Eigen::Matrix3f R_world_sensor_;
  std::vector<Eigen::Vector3f> directions_;
};

// What the sensor records, with its noise. Images are raw, with depth in millimetres.
ScanData Render(const ScanRays& rays, const SensorModel& model, const Light& light, Random random);

}  // namespace revisit::simulation
