#pragma once

#include <algorithm>
#include <cmath>

#include "algorithms/model/scan.h"
#include "algorithms/model/sensor.h"
#include "algorithms/model/status.h"

namespace revisit {

// How finely a sensor samples the place that it is in. Every length that the algorithms need is a
// multiple of the cell, which is why none has to be tuned.
struct Sampling {
  float typical_range_m = 0;  // The median. 0 if there are no returns.
  float cell_m = 0;           // The finest detail that the sensor resolves at that range.
  bool planar = false;        // All rays lie in the sensor's xy plane.
  float reach_m = INFINITY;   // Of a stereo camera. Farther returns tell only that the way is free.

  // Beyond this, rays are too far apart to outline objects, so their returns are not surface.
  float working_range_m() const {
    return std::min(reach_m, std::max(5 * typical_range_m, 400 * cell_m));
  }
};

// Measures one scan. A stereo pair has no ranges.
Result<Sampling> MeasureSampling(const Sensor& sensor, ScanData data);

}  // namespace revisit
