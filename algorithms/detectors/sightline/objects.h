#pragma once

#include <map>
#include <string>
#include <vector>

#include "algorithms/detectors/sightline/evidence.h"

namespace revisit::sightline {

// A thing that one visit has and the other does not.
struct Object {
  Indices core;     // Its contradicted surfels.
  Indices surfels;  // All of them, the core included.
  double confidence = 0;
  std::map<std::string, std::string> details;
};

// Clusters the contradicted surface, keeps the clusters that stand up to scrutiny, and grows each
// to its whole object.
Result<std::vector<Object>> FindObjects(const Side& own, const Side& other,
                                        const Evidence& evidence, double min_confidence,
                                        const Progress& progress);

}  // namespace revisit::sightline
