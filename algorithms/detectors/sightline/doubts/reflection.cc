#include "algorithms/detectors/sightline/doubts/reflection.h"

#include <bit>
#include <numbers>

#include "algorithms/geometry/even_sample.h"
#include "algorithms/geometry/upright.h"

namespace revisit::sightline {
namespace {

constexpr size_t kSightingsToTrace = 5;
constexpr size_t kRaysPerSighting = 6;
constexpr float kClearOfEndsCells = 5;

// A ray that grazes a floor or an edge has surface on one side only.
bool IsSurrounded(const Side& own, const Evidence& evidence, const Eigen::Vector3f& point_m,
                  const Eigen::Matrix3f& ray_axes) {
  constexpr int kSectors = 8;
  const float cell_m = own.scale.cell_m;
  unsigned sectors = 0;
  own.index.ForEachWithin(point_m, 2.8f * cell_m, [&](uint32_t surfel, float) {
    const Eigen::Vector2f aside_m = (ray_axes * (own.PointM(surfel) - point_m)).head<2>();
    if (evidence.fates[surfel] != Fate::kShared || aside_m.norm() < 0.7f * cell_m) return;
    const float turns = std::atan2(aside_m.y(), aside_m.x()) / (2 * std::numbers::pi_v<float>);
    sectors |= 1U << (static_cast<int>((turns + 1) * kSectors) % kSectors);
  });
  return std::popcount(sectors) == kSectors;
}

bool CrossesSurface(const Side& own, const Evidence& evidence, const Eigen::Vector3f& from_m,
                    const Eigen::Vector3f& to_m) {
  const float cell_m = own.scale.cell_m;
  const Eigen::Vector3f way = (to_m - from_m).normalized();
  const Eigen::Matrix3f ray_axes = UprightAxes(way);
  const auto steps = static_cast<int>((to_m - from_m).norm() / cell_m - 2 * kClearOfEndsCells);
  for (int step = 0; step < steps; ++step) {
    const Eigen::Vector3f point_m = from_m + (kClearOfEndsCells + step) * cell_m * way;
    if (own.index.AnyWithin(point_m, cell_m) && IsSurrounded(own, evidence, point_m, ray_axes))
      return true;
  }
  return false;
}

}  // namespace

bool IsReflection(const Side& own, const Evidence& evidence, const SightedObject& object) {
  // Only the best sightings count, since an image may lie against real things that others see.
  size_t traced = 0;
  size_t turned_aside = 0;
  for (const Sighting& sighting : object.sightings) {
    if (traced == kSightingsToTrace || traced - turned_aside > kSightingsToTrace / 2 ||
        3 * sighting.ended.size() <= object.sightings.front().ended.size()) {
      break;
    }
    const Indices rays = EvenSample(sighting.ended, kRaysPerSighting);
    const auto crossing = std::ranges::count_if(rays, [&](uint32_t point) {
      return CrossesSurface(own, evidence, sighting.sensor_m, object.points_m[point]);
    });
    ++traced;
    turned_aside += 2 * crossing > std::ssize(rays);
  }
  return 2 * turned_aside > traced;
}

}  // namespace revisit::sightline
