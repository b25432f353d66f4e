#pragma once

#include <functional>
#include <vector>

#include "algorithms/simulation/places.h"
#include "algorithms/simulation/random.h"

namespace revisit::simulation {

// Spots where things of one sort may stand. A thing moves only between the spots of its zone.
struct Zone {
  Object (*make_thing)(Random& random) = nullptr;
  std::vector<Eigen::Vector3d> spots_m;
  double max_yaw_rad = 3.14;
};

// All that sets one ready-made place apart from another.
struct Stage {
  std::vector<Object> fixtures;
  std::vector<Zone> zones;
  std::function<Path(const SensorModel& sensor, int scans, Random& random)> make_path;
  std::function<std::vector<PasserBy>(Random& random)> make_passers_by;

  SensorModel sensor;
  int scans = 0;
  PoseError pose_error;
  double tolerance_m = 0;
};

// Fills about half of the spots, changes them from session to session, and plans each session.
Place Populate(const Stage& stage, const PlaceOptions& options);

// A planar lidar rides near the ground, where things are. Other sensors ride at `usual_m`.
double MountHeightM(const SensorModel& sensor, double usual_m);

}  // namespace revisit::simulation
