#pragma once

#include <span>

namespace revisit {

// How far a return lay from the surface that its whole session agrees on.
struct RangeError {
  float range_m;
  float error_m;
};

// The spread of a session's returns about its surface, by range. It covers all that makes scans
// disagree: the sensor's noise, a bias that grows with range, and what is left of pose error.
struct NoiseModel {
  float base_m = 0;
  float growth_per_m = 0;  // The spread grows by this times the range squared.

  float SigmaM(float range_m) const { return base_m + growth_per_m * range_m * range_m; }
};

// Robust to outliers. With too few errors it returns no noise.
NoiseModel FitNoiseModel(std::span<const RangeError> errors);

}  // namespace revisit
