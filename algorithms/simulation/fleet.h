#pragma once

#include <string>
#include <vector>

#include "algorithms/simulation/places.h"

// A warehouse that several robots each see a part of, while things in it change.
namespace revisit::simulation {

struct FleetOptions {
  uint64_t seed = 1;
  int sessions = 30;  // Six hours apart.
  int robots = 6;     // Up to 6. They take turns, and each has another sensor.
  int changes = 25;
  int scans = 16;  // Of a lidar in each session. A camera takes twice as many.
  // The last robot's ranges are too long by this share. 0 leaves it sound.
  double miscalibration = 0.03;
};

struct FleetSession {
  std::string name;
  std::string robot;
  bool miscalibrated = false;
  SessionPlan plan;
};

// In the order of time. Changes are spread evenly between the sessions, after the first round.
std::vector<FleetSession> Fleet(const FleetOptions& options);

}  // namespace revisit::simulation
