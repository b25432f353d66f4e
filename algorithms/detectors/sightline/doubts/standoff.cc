#include "algorithms/detectors/sightline/doubts/standoff.h"

#include "algorithms/geometry/even_sample.h"
#include "algorithms/geometry/statistics.h"

namespace revisit::sightline {
namespace {

constexpr size_t kStandoffPoints = 40;

// Searches near first, since the cost grows with the cube of the reach.
std::optional<PointIndex::Neighbour> NearestOf(const Side& side, const Eigen::Vector3f& point_m,
                                               float reach_m) {
  const auto near = side.index.Nearest(point_m, reach_m / 2);
  return near ? near : side.index.Nearest(point_m, reach_m);
}

// The nearest surfel that is no part of the object, nor of any other change.
std::optional<Eigen::Vector3f> NearestBeside(const Side& own, const Evidence& evidence,
                                             const Object& object, const Eigen::Vector3f& point_m,
                                             float reach_m) {
  std::optional<Eigen::Vector3f> nearest_m;
  float nearest_m2 = INFINITY;
  own.index.ForEachWithin(point_m, reach_m, [&](uint32_t surfel, float squared_m2) {
    const Fate fate = evidence.fates[surfel];
    if (squared_m2 >= nearest_m2 || fate == Fate::kContradicted || fate == Fate::kPassingBy ||
        std::ranges::binary_search(object.surfels, surfel)) {
      return;
    }
    nearest_m2 = squared_m2;
    nearest_m = own.PointM(surfel);
  });
  return nearest_m;
}

}  // namespace

Standoff StandoffOf(const Side& own, const Side& other, const Evidence& evidence,
                    const Object& object, float reach_m) {
  std::vector<std::pair<Eigen::Vector3f, Eigen::Vector3f>> points_and_gaps_m;
  std::vector<float> distances_m;
  const Indices sample = EvenSample(object.core, kStandoffPoints);
  for (const uint32_t surfel : sample) {
    const auto nearest = NearestOf(other, own.PointM(surfel), reach_m);
    distances_m.push_back(nearest ? nearest->distance_m : reach_m);
    if (nearest) {
      points_and_gaps_m.emplace_back(own.PointM(surfel),
                                     own.PointM(surfel) - other.PointM(nearest->index));
    } else if (10 * (distances_m.size() - points_and_gaps_m.size()) > sample.size()) {
      return {reach_m, 0};
    }
  }

  Standoff standoff{Quantile(distances_m, 0.9)};
  int asked = 0;
  int blending = 0;
  for (const auto& [point_m, gap_m] : points_and_gaps_m) {
    if (gap_m.norm() < 0.6f * standoff.distance_m) continue;
    const auto beside_m = NearestBeside(own, evidence, object, point_m, 2 * gap_m.norm());
    if (!beside_m) continue;
    ++asked;
    blending += gap_m.dot(point_m - *beside_m) < 0.5f * gap_m.squaredNorm();
  }
  standoff.blending = blending / (asked + 1.0f);
  return standoff;
}

}  // namespace revisit::sightline
