#pragma once

#include <functional>
#include <string>
#include <vector>

#include "algorithms/alignment/checks/pose_reading.h"
#include "algorithms/model/sensor.h"

namespace revisit::checks {

// One way in which a recording is often misread.
struct Mistake {
  std::string cause;
  std::string remedy;
  // The pose that a scan has if this is what happened, from the pose that it was given.
  std::function<Eigen::Isometry3d(const Eigen::Isometry3d&)> corrected;
};

// The mistakes that are possible with this sensor and this reading, the likeliest first.
std::vector<Mistake> UsualMistakes(const Sensor& sensor, const PoseReading& reading);

}  // namespace revisit::checks
