#pragma once

#include <cstdint>
#include <vector>

#include "algorithms/model/scan_source.h"
#include "algorithms/simulation/path.h"
#include "algorithms/simulation/render.h"
#include "algorithms/simulation/scene.h"
#include "algorithms/simulation/sensor_model.h"

namespace revisit::simulation {

struct SessionPlan {
  Scene scene;
  SensorModel sensor;
  Path path;
  PoseError pose_error;
  uint64_t seed = 1;  // Of the sensor's noise and the pose error.
  int64_t start_time_ns = 1'700'000'000'000'000'000;
  int64_t period_ns = 500'000'000;
};

// Renders a scan each time that it is read, and always the same. Its headers hold the reported
// poses; plan().path holds the true ones.
class SimulatedSession : public ScanSource {
 public:
  explicit SimulatedSession(SessionPlan plan);

  const std::vector<Sensor>& sensors() const override { return sensors_; }
  const std::vector<ScanHeader>& headers() const override { return headers_; }
  Result<ScanData> Read(size_t index) const override;

  const SessionPlan& plan() const { return plan_; }

  // Hits index plan().scene.objects, and go past its end for passers-by.
  ScanRays Rays(size_t index) const;

 private:
  SessionPlan plan_;
  std::vector<Sensor> sensors_;
  std::vector<ScanHeader> headers_;
};

// Every scan rendered once and held, for tests that read a session many times.
MemoryScanSource Record(const SimulatedSession& session);

// The session as a surveyor delivers it: one cloud merged with the reported poses and thinned to
// `spacing_m`, with no trajectory and no colour.
MemoryScanSource Survey(const SimulatedSession& session, double spacing_m);

}  // namespace revisit::simulation
