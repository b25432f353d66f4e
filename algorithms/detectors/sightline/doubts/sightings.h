#pragma once

#include <vector>

#include "algorithms/detectors/sightline/side.h"

namespace revisit::sightline {

// A scan of an object's own session that had it in view.
struct Sighting {
  uint32_t scan = 0;
  Eigen::Vector3f sensor_m;
  float range_m = 0;
  Indices ended;  // The object's points at which its rays ended.
};

// An object as its own session met it.
struct SightedObject {
  std::vector<Eigen::Vector3f> points_m;  // A few, spread over its core.
  float range_m = 0;                      // Of the nearest look at it.
  std::vector<Sighting> sightings;        // From not much farther, the best first.
};

Result<std::vector<SightedObject>> FindSightings(const Side& own, const std::vector<Indices>& cores,
                                                 Progress& progress);

}  // namespace revisit::sightline
