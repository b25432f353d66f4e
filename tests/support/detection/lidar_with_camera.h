#pragma once

#include "algorithms/simulation/simulated_session.h"

namespace revisit {

// The session of a lidar, with a colour camera that looks forward from 10 cm above it.
MemoryScanSource RecordWithCamera(const simulation::SessionPlan& lidar_plan);

}  // namespace revisit
