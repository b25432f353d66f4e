#pragma once

#include <string_view>

#include "algorithms/model/status.h"
#include "algorithms/simulation/flight.h"
#include "algorithms/simulation/sensor_model.h"

namespace revisit::cli {

// "camera", "lidar" or "rosette", and then any settings: "lidar:beams=16,noise_m=0.03".
Result<simulation::SensorModel> ParseSensorSpec(std::string_view spec);

// Likewise for "stereo".
Result<simulation::StereoCamera> ParseStereoSpec(std::string_view spec);

}  // namespace revisit::cli
