#pragma once

#include <Eigen/Core>
#include <vector>

#include "algorithms/layers/views/sampling.h"
#include "algorithms/model/scan.h"
#include "algorithms/model/sensor.h"
#include "algorithms/model/status.h"

namespace revisit::posterior {

// The rays of one scan, by their ends in the sensor's frame.
struct Rays {
  std::vector<Eigen::Vector3f> returns_m;
  std::vector<Eigen::Vector3f> free_m;  // These met nothing as far as they are followed.
};

// Rays are cut off at the working range. Those with no return are left out, unless the sensor says
// that they are free. A depth image is thinned to about two rays across a voxel.
Result<Rays> RaysOfScan(const Sensor& sensor, ScanData data, const Sampling& sampling,
                        float voxel_m);

}  // namespace revisit::posterior
