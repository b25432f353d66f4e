#pragma once

#include <Eigen/Core>

#include "algorithms/model/sensor.h"

namespace revisit {

// The pixel at which the lens puts a ray, given as x / z and y / z.
inline Eigen::Array2d DistortedPixel(const PinholeCamera& camera, const Eigen::Array2d& slope) {
  const auto [k1, k2, p1, p2, k3] = camera.distortion;
  const double x = slope.x();
  const double y = slope.y();
  const double r2 = x * x + y * y;
  const double radial = 1 + r2 * (k1 + r2 * (k2 + r2 * k3));
  return {camera.fx_px * (x * radial + 2 * p1 * x * y + p2 * (r2 + 2 * x * x)) + camera.cx_px,
          camera.fy_px * (y * radial + p1 * (r2 + 2 * y * y) + 2 * p2 * x * y) + camera.cy_px};
}

}  // namespace revisit
