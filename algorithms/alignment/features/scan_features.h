#pragma once

#include <Eigen/Core>
#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

#include "algorithms/model/scan.h"
#include "algorithms/model/sensor.h"
#include "algorithms/model/status.h"

namespace revisit::features {

// A SIFT feature, and the point that it shows.
struct Feature {
  std::array<float, 3> point_m;  // In the sensor's frame. Not a number if its depth is unknown.
  std::array<uint8_t, 128> descriptor;

  bool has_depth() const { return !std::isnan(point_m[0]); }
};

// The strongest features of all the scan's images together. A scan with no image has none.
Result<std::vector<Feature>> ExtractFeatures(const Sensor& sensor, ScanData data);

struct FeatureMatch {
  uint32_t a;
  uint32_t b;
};

// Pairs each feature of `a` with its nearest in `b`, if that is clearly nearer than the next. Where
// several choose one, the nearest of them keeps it.
std::vector<FeatureMatch> MatchFeatures(const std::vector<Feature>& a,
                                        const std::vector<Feature>& b);

}  // namespace revisit::features
