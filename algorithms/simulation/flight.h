#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "algorithms/model/scan_source.h"
#include "algorithms/simulation/scene.h"

namespace revisit::simulation {

// Two grey cameras and an IMU. The noise is the "small" one of Lin et al. (2022).
struct StereoCamera {
  int width_px = 800;
  int height_px = 450;
  double fov_deg = 90;  // From left to right.
  double baseline_m = 0.5;
  double tilt_deg = 12;  // Downwards.
  double rate_hz = 10;
  double imu_rate_hz = 200;  // 0 for no IMU.
  double noise = 1;          // Scales that of the images and of the IMU.
};

struct FlightPlan {
  Scene scene;  // Of boxes: see Rasteriser.
  StereoCamera camera;
  std::function<Eigen::Isometry3d(double time_s)> T_world_body;  // Smooth.
  int pairs = 0;
  uint64_t seed = 1;
  int64_t start_time_ns = 1'700'086'400'000'000'000;
};

class Rasteriser;

// Renders a pair of JPEG images each time that it is read, and always the same. It has no poses.
class Flight : public ScanSource {
 public:
  explicit Flight(FlightPlan plan);

  const std::vector<Sensor>& sensors() const override { return sensors_; }
  const std::vector<ScanHeader>& headers() const override { return headers_; }
  Result<ScanData> Read(size_t index) const override;

  const FlightPlan& plan() const { return plan_; }

  // The left camera's true pose.
  Eigen::Isometry3d SensorPose(size_t index) const;

 private:
  FlightPlan plan_;
  std::vector<Sensor> sensors_;
  std::vector<ScanHeader> headers_;
  std::vector<ImuReading> readings_;
  std::shared_ptr<const Rasteriser> rasteriser_;
};

// Every pair rendered once and held.
MemoryScanSource Record(const Flight& flight);

}  // namespace revisit::simulation
