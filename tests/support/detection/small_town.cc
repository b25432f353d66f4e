#include "tests/support/detection/small_town.h"

#include "tests/support/detection/run_detector.h"

namespace revisit {

simulation::TownOptions SmallTown(double duration_s, uint64_t seed) {
  return {.seed = seed,
          .duration_s = duration_s,
          .camera = {
              .width_px = 400, .height_px = 224, .fov_deg = 80, .baseline_m = 0.7, .rate_hz = 5}};
}

Session SessionOfFlight(const simulation::Flight& flight,
                        const std::function<void(size_t index, Sensor&, Scan&)>& edit) {
  const MemoryScanSource recorded = Record(flight);
  Sensor sensor = flight.sensors()[0];
  std::vector<Scan> scans;
  for (size_t i = 0; i < flight.headers().size(); ++i) {
    scans.push_back({flight.headers()[i], *recorded.Read(i)});
    if (edit) edit(i, sensor, scans.back());
  }
  return MakeSession("flight", MemoryScanSource({sensor}, std::move(scans)));
}

std::vector<Eigen::Isometry3d> TruePoses(const simulation::Flight& flight) {
  std::vector<Eigen::Isometry3d> poses;
  for (size_t i = 0; i < flight.headers().size(); ++i) poses.push_back(flight.SensorPose(i));
  return poses;
}

}  // namespace revisit
