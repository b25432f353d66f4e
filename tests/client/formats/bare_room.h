#pragma once

#include <Eigen/Geometry>
#include <string>
#include <vector>

#include "algorithms/geometry/mounts.h"
#include "algorithms/imaging/image.h"
#include "algorithms/model/scan.h"
#include "client/formats/inspection.h"
#include "tests/support/matchers.h"

// An empty room from (-3, -2, 0) to (5, 4, 2.5), with exact ranges.
namespace revisit::formats::bare_room {

inline Eigen::AlignedBox3d Walls() {
  return {Eigen::Vector3d(-3, -2, 0), Eigen::Vector3d(5, 4, 2.5)};
}

// Where a ray of the sensor ends, in the sensor's frame.
inline Eigen::Vector3d Hit(const Eigen::Isometry3d& pose, const Eigen::Vector3d& ray) {
  const Eigen::Array3d step = (pose.linear() * ray).array() + 1e-12;
  const Eigen::Array3d to_low = (Walls().min() - pose.translation()).array() / step;
  const Eigen::Array3d to_high = (Walls().max() - pose.translation()).array() / step;
  return to_low.max(to_high).minCoeff() * ray;
}

// Of 24 beams and 120 columns.
inline std::vector<Eigen::Vector3f> Sweep(const Eigen::Isometry3d& pose) {
  std::vector<Eigen::Vector3f> points_m;
  for (int column = 0; column < 120; ++column) {
    for (int beam = 0; beam < 24; ++beam) {
      const Eigen::Vector3d ray = RollPitchYaw({0, 3.0 * beam - 35, 3.0 * column}).col(0);
      points_m.emplace_back(Hit(pose, ray).cast<float>());
    }
  }
  return points_m;
}

// In millimetres. `ray_of(x, y)` has a z of 1.
template <typename RayOfPixel>
Image<uint16_t> Depth(const Eigen::Isometry3d& pose, int width_px, int height_px,
                      RayOfPixel ray_of) {
  Image<uint16_t> depth(width_px, height_px);
  for (int y = 0; y < height_px; ++y) {
    for (int x = 0; x < width_px; ++x)
      depth(x, y) = std::lround(1000 * Hit(pose, ray_of(x, y)).z());
  }
  return depth;
}

inline Eigen::Vector3d PinholeRay(int x, int y) { return {(x - 39.5) / 60, (y - 29.5) / 60, 1}; }

// How far the point is from the nearest wall.
inline double ErrorM(const Eigen::Vector3d& point_m) {
  return std::min((point_m - Walls().min()).cwiseAbs().minCoeff(),
                  (point_m - Walls().max()).cwiseAbs().minCoeff());
}

inline void ExpectWalls(const Result<Inspection>& found, size_t scans) {
  ASSERT_OK(found);
  EXPECT_EQ(found->scans, scans) << testing::PrintToString(found->warnings);
  EXPECT_LT(
      (found->bounds.min() - Walls().min()).norm() + (found->bounds.max() - Walls().max()).norm(),
      0.01)
      << testing::PrintToString(found->assumptions);
}

}  // namespace revisit::formats::bare_room
