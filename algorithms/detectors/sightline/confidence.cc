#include "algorithms/detectors/sightline/confidence.h"

#include <fmt/format.h>
#include <Eigen/Eigenvalues>
#include "algorithms/geometry/plane_map.h"

#include "algorithms/geometry/statistics.h"

namespace revisit::sightline {

double ConfidenceIn(const Side& own, const Side& other, const Evidence& evidence, Object& object) {
  const float area = Square(own.surface.cell_m / own.scale.cell_m);
  std::vector<float> standoff, passes, ends, ranges, returns;
  float own_passed = 0, own_ended = 0, other_ended = 0, other_passed = 0, out = 0;
  Moments m;
  for (const uint32_t surfel : object.core) {
    const float lod = own.LevelOfDetectionM(surfel);
    const auto nearest = other.index.Nearest(own.PointM(surfel), 4 * lod);
    standoff.push_back(nearest ? nearest->distance_m / lod : 4);
    out += standoff.back() > 2;
    passes.push_back(evidence.other_votes[surfel].passed);
    ends.push_back(evidence.own_votes[surfel].ended);
    returns.push_back(own.surface.surfels[surfel].scans);
    ranges.push_back(own.surface.surfels[surfel].nearest_range_m / own.scale.cell_m);
    own_passed += evidence.own_votes[surfel].passed;
    own_ended += evidence.own_votes[surfel].ended;
    other_passed += evidence.other_votes[surfel].passed;
    other_ended += evidence.other_votes[surfel].ended;
  }
  float moving = 0, around = 0;
  for (const uint32_t surfel : object.surfels)
    m.Add((own.PointM(surfel) - own.PointM(object.core[0])) / own.scale.cell_m, 1);
  for (const uint32_t surfel : object.core) {
    own.index.ForEachWithin(own.PointM(surfel), 2.2f * own.scale.cell_m, [&](uint32_t n, float) {
      around += 1;
      moving += evidence.fates[n] == Fate::kPassingBy;
    });
  }
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3f> es(m.Covariance());
  const Eigen::Vector3f ev = es.eigenvalues().cwiseMax(0).cwiseSqrt();
  object.details["f"] = fmt::format(
      "core {:.0f} all {:.0f} out {:.0f} so50 {:.2f} so90 {:.2f} pass {:.0f} ends {:.0f} scans "
      "{:.0f} ownp {:.2f} othe {:.2f} mov {:.2f} rng {:.0f} e0 {:.1f} e1 {:.1f} e2 {:.1f}",
      object.core.size() * area, object.surfels.size() * area, out * area, Median(standoff),
      Quantile(standoff, 0.9), Median(passes), Median(ends), Median(returns),
      own_passed / (own_ended + 1), other_ended / (other_passed + 1), moving / around,
      Median(ranges), ev[0], ev[1], ev[2]);
  return object.core.size() * area < 10 ? 0 : out * area >= 10 ? 0.9 : 0.2;
}

}  // namespace revisit::sightline
