#pragma once

#include <vector>

#include "algorithms/detectors/sightline/evidence.h"

namespace revisit::sightline {

// A thing that one session has and the other does not.
struct Object {
  Indices core;     // Its contradicted surfels.
  Indices surfels;  // All of them, the core included.
  double confidence = 0;
};

// Clusters the contradicted surface, keeps the clusters that stand up to scrutiny, and grows each
// to its whole object.
Result<std::vector<Object>> FindObjects(const Side& own, const Side& other,
                                        const Evidence& evidence, double min_confidence,
                                        Progress& progress);

}  // namespace revisit::sightline
