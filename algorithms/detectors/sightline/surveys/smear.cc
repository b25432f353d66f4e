#include "algorithms/detectors/sightline/surveys/smear.h"

#include "algorithms/geometry/even_sample.h"
#include "algorithms/geometry/statistics.h"

namespace revisit::sightline {
namespace {

constexpr float kTallestWalkerM = 2.4f;
constexpr float kLeastDensityShare = 0.55f;

// The usual number of neighbours of some of the points.
float DensityAt(const Side& survey, const std::vector<Eigen::Vector3f>& points_m, size_t count) {
  std::vector<int> neighbours;
  for (const Eigen::Vector3f& point_m : EvenSample(points_m, count)) {
    int& around = neighbours.emplace_back();
    survey.index.ForEachWithin(point_m, 2.2f * survey.scale.cell_m,
                               [&](uint32_t, float) { ++around; });
  }
  return static_cast<float>(Median(std::move(neighbours)));
}

}  // namespace

void RuleOutSmears(const Side& survey, std::vector<Object>& objects) {
  const float usual = DensityAt(survey, survey.surface.points_m, 1000);
  for (Object& object : objects) {
    const std::vector<Eigen::Vector3f> points_m = Select(survey.surface.points_m, object.surfels);
    const auto level_m = [&](const Eigen::Vector3f& point_m) {
      return survey.scale.up.dot(point_m);
    };
    const auto [lowest_m, highest_m] = std::ranges::minmax(points_m, {}, level_m);
    if (level_m(highest_m - lowest_m) < kTallestWalkerM &&
        DensityAt(survey, points_m, 50) < kLeastDensityShare * usual) {
      object.confidence = 0;
    }
  }
}

}  // namespace revisit::sightline
