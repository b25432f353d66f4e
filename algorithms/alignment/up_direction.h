#pragma once

#include <Eigen/Geometry>
#include <vector>

#include "algorithms/geometry/plane_map.h"
#include "algorithms/model/sensor.h"

namespace revisit {

// Roughly where up is for a sensor held in the usual way, in the sensor's frame.
Eigen::Vector3d UsualUp(SensorKind kind);

// The normal that floors and tables share. Of the directions that much flat surface faces, it takes
// the one that agrees best with `rough_up`. If none comes near, it returns `rough_up`.
Eigen::Vector3d EstimateUp(const std::vector<LocalPlane>& planes, const Eigen::Vector3d& rough_up);

// The few axes that most flat surface faces along, each in both senses. Whichever way a sensor was
// held, one of them is likely to be up.
std::vector<Eigen::Vector3f> MainDirections(const std::vector<LocalPlane>& planes);

}  // namespace revisit
