#include "algorithms/layers/views/sampling.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "algorithms/geometry/statistics.h"
#include "algorithms/geometry/stereo_limits.h"
#include "algorithms/geometry/voxel_grid.h"
#include "algorithms/layers/views/decoded_scan.h"
#include "algorithms/layers/views/sweep_view.h"

namespace revisit {
namespace {

// Cells are as wide as the rays are apart at the typical range. Finer than this angle, noise
// outweighs detail; coarser, the scans of a moving sensor fill in each other's gaps.
constexpr float kFinestCellRad = 0.007f;
constexpr float kCoarsestCellRad = 0.013f;
constexpr float kFinestCellM = 0.003f;
constexpr float kFinestLidarCellM = 0.03f;  // A lidar's noise does not fall at short range.

Sampling OfDepth(const Sensor& sensor, const Image<float>& depth_m) {
  const float reach_m =
      sensor.kind == SensorKind::kStereoCamera ? stereo::ReachM(sensor) : INFINITY;
  std::vector<float> readings_m;
  for (size_t i = 0; i < depth_m.pixels.size(); i += 1 + depth_m.pixels.size() / 5003) {
    if (depth_m.pixels[i] > 0 && depth_m.pixels[i] < reach_m)
      readings_m.push_back(depth_m.pixels[i]);
  }
  const float range_m = Median(std::move(readings_m));
  const auto pixel_rad = static_cast<float>(1 / sensor.camera->fx_px);
  // Cells finer than a stereo camera's noise would only thicken its surfaces.
  return {.typical_range_m = range_m,
          .cell_m = std::max({range_m * std::max(pixel_rad, kFinestCellRad),
                              stereo::DepthSigmaM(sensor, range_m), kFinestCellM}),
          .reach_m = reach_m};
}

Sampling OfSweep(const PointCloud& cloud) {
  // The field of view is the set of patches, each about 4 degrees square, that hold a ray.
  constexpr int kColumns = 90;
  constexpr int kRows = 29;
  constexpr float kPatchSr = 4 * std::numbers::pi_v<float> / (kColumns * kRows);
  Image<uint8_t> patches(kColumns + 1, kRows + 1);
  std::vector<float> ranges_m;
  bool planar = true;
  for (size_t i = 0; i < cloud.points_m.size(); i += 1 + cloud.points_m.size() / 10007) {
    const Eigen::Vector3f& point_m = cloud.points_m[i];
    const float sine = point_m.z() / ranges_m.emplace_back(point_m.norm());
    patches(static_cast<int>(AzimuthTurns(point_m) * kColumns),
            static_cast<int>((sine + 1) / 2 * kRows)) = 1;
    planar &= std::abs(sine) < 0.01f;
  }
  if (ranges_m.empty()) return {};
  const float range_m = Median(std::move(ranges_m));
  const float spacing_rad =
      std::sqrt(kPatchSr * std::ranges::count(patches.pixels, 1) / cloud.points_m.size());
  return {.typical_range_m = range_m,
          .cell_m = std::max(range_m * std::clamp(spacing_rad, kFinestCellRad, kCoarsestCellRad),
                             kFinestLidarCellM),
          .planar = planar};
}

// Some whole tiles of a large cloud, from all over it. They have its spacing.
std::vector<Eigen::Vector3f> SomeTiles(const PointCloud& cloud, const Eigen::AlignedBox3f& box) {
  constexpr size_t kEnoughPoints = 50'000;
  constexpr float kTilesAcross = 24;
  const size_t one_in = 1 + cloud.points_m.size() / (2 * kEnoughPoints);
  const float tiles_per_m = kTilesAcross / box.diagonal().norm();
  VoxelIndex tiles;
  std::vector<Eigen::Vector3f> points_m;
  for (const Eigen::Vector3f& point_m : cloud.points_m) {
    if (tiles.Add(VoxelOf(point_m - box.min(), tiles_per_m)) % one_in == 0)
      points_m.push_back(point_m);
  }
  return points_m.size() < kEnoughPoints / 10 ? cloud.points_m : points_m;
}

// A survey has no ranges. Its cell follows the distance between its points, and its size.
Sampling OfSurvey(const PointCloud& cloud) {
  Eigen::AlignedBox3f box;
  for (const Eigen::Vector3f& point_m : cloud.points_m) box.extend(point_m);
  if (cloud.points_m.size() < 2 || box.diagonal().norm() == 0) return {};
  const float size_m = box.diagonal().norm();
  const float finest_m = std::clamp(size_m / 500, kFinestCellM, 0.05f);
  const std::vector<Eigen::Vector3f> points_m = SomeTiles(cloud, box);
  // The smallest cell in which most points have company.
  float cell_m = std::max(finest_m, size_m / 1e5f);
  for (;; cell_m *= 1.25f) {
    VoxelIndex occupied;
    for (const Eigen::Vector3f& point_m : points_m) {
      occupied.Add(VoxelOf(point_m - box.min(), 1 / cell_m));
    }
    if (occupied.size() <= 0.7 * points_m.size()) break;
  }
  return {.typical_range_m = cell_m / kCoarsestCellRad, .cell_m = cell_m};
}

}  // namespace

Result<Sampling> MeasureSampling(const Sensor& sensor, ScanData data) {
  if (const auto* frame = std::get_if<DepthFrame>(&data)) {
    REVISIT_ASSIGN(const Image<float> depth_m, DecodeSensorDepth(sensor, *frame));
    return OfDepth(sensor, depth_m);
  }
  auto* cloud = std::get_if<PointCloud>(&data);
  if (cloud == nullptr) return Sampling{};
  DropInvalidPoints(sensor, *cloud);
  return sensor.kind == SensorKind::kSurvey ? OfSurvey(*cloud) : OfSweep(*cloud);
}

}  // namespace revisit
