#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <vector>

#include "algorithms/layers/views/noise_model.h"
#include "algorithms/model/scan.h"

namespace revisit {

// What a session saw in one cell, apart from its position.
struct Surfel {
  float nearest_range_m = 0;  // Of the best look that it had. 0 in a survey.
  uint16_t returns = 0;       // These two counts stop at their type's limit.
  uint16_t scans = 0;
  Rgb colour{};               // The mean. Black if there is none.
  uint8_t colour_spread = 0;  // The standard deviation of its chroma, in 255ths.
};

// A session's scans fused into one point for each occupied cell.
struct Surface {
  Eigen::Vector3d origin_m = Eigen::Vector3d::Zero();  // In the site's frame.
  float cell_m = 0;
  NoiseModel noise;
  bool has_colour = false;
  uint64_t whole_size = 0;  // The number of points before any were left out by region.

  std::vector<Eigen::Vector3f> points_m;  // About the origin, along the site's axes.
  std::vector<Surfel> surfels;            // One for each point.
};

// The shares of red and blue in a colour, which shading and exposure leave as they are. Dark
// colours, whose shares are mostly noise, are drawn towards grey.
inline Eigen::Vector2f ChromaOf(const Rgb& colour) {
  constexpr float kDark = 8;
  return Eigen::Vector2f(colour[0] + kDark, colour[2] + kDark) /
         (colour[0] + colour[1] + colour[2] + 3 * kDark);
}

}  // namespace revisit
