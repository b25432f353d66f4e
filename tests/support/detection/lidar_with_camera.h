#pragma once

#include "algorithms/simulation/simulated_visit.h"

namespace revisit {

// The visit of a lidar, with a colour camera that looks forward from 10 cm above it.
MemoryScanSource RecordWithCamera(const simulation::VisitPlan& lidar_plan);

}  // namespace revisit
