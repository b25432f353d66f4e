#include "algorithms/detectors/sightline/coverage.h"

#include <fmt/format.h>

#include <algorithm>

namespace revisit::sightline {
namespace {

constexpr double kLeastSharedSurface = 0.02;
constexpr double kMostContradictedSurface = 0.3;
constexpr double kLowCoverage = 0.25;
constexpr double kDrawnPoints = 150'000;

double CountOf(const Evidence& evidence, Fate fate) {
  return static_cast<double>(std::ranges::count(evidence.fates, fate));
}

// Adds the surfels of one fate, thinned to one in each voxel.
void AddThinned(const Side& side, const Evidence& evidence, Fate fate, float voxel_m,
                bool with_colour, SiteCloud& cloud) {
  const Indices chosen =
      IndicesWhere(evidence.fates.size(), [&](uint32_t i) { return evidence.fates[i] == fate; });
  for (const uint32_t i : OnePerVoxel(Select(side.surface.points_m, chosen), voxel_m)) {
    cloud.points_m.push_back(side.surface.origin_m + side.PointM(chosen[i]).cast<double>());
    if (with_colour) cloud.colours.push_back(side.surface.surfels[chosen[i]].colour);
  }
}

}  // namespace

Status CheckComparable(const Side& before, const Evidence& of_before, const Side& after,
                       const Evidence& of_after) {
  double shared = 0;
  double contradicted = 1;
  for (const Evidence* evidence : {&of_before, &of_after}) {
    const double same = CountOf(*evidence, Fate::kShared);
    const double gone = CountOf(*evidence, Fate::kContradicted);
    shared = std::max(shared, same / std::max<double>(1, evidence->fates.size()));
    contradicted = std::min(contradicted, gone / std::max(1.0, same + gone));
  }
  const std::string pair =
      fmt::format("sessions '{}' and '{}'", before.visit.name, after.visit.name);
  if (shared < kLeastSharedSurface) {
    return FailedPrecondition(pair +
                              " do not overlap: they share almost no surface. Check that "
                              "they are of one place and that their poses are in one frame");
  }
  if (contradicted > kMostContradictedSurface) {
    return FailedPrecondition(fmt::format(
        "{} are not aligned: each sees through {:.0f}% or more of the other's surface. Check that "
        "they are of one place, that their poses are in one frame, and the depth scale",
        pair, 100 * contradicted));
  }
  return {};
}

void DescribeCoverage(const Side& before, const Evidence& of_before, const Side& after,
                      const Evidence& of_after, ChangeSet& result) {
  const double lasting = before.surface.whole_size - CountOf(of_before, Fate::kPassingBy);
  result.coverage =
      (CountOf(of_before, Fate::kShared) + CountOf(of_before, Fate::kContradicted)) / lasting;
  if (result.coverage < kLowCoverage) {
    result.warnings.push_back(fmt::format(
        "session '{}' saw only {:.0f}% of what session '{}' saw; the rest was not judged",
        after.visit.name, 100 * result.coverage, before.visit.name));
  }

  const Side& drawn = after.surface.has_colour || !before.surface.has_colour ? after : before;
  const Evidence& of_drawn = &drawn == &after ? of_after : of_before;
  const auto thinning = static_cast<float>(std::sqrt(of_drawn.fates.size() / kDrawnPoints));
  const float voxel_m = drawn.surface.cell_m * std::max(1.0f, thinning);
  AddThinned(drawn, of_drawn, Fate::kShared, voxel_m, drawn.surface.has_colour, result.backdrop);
  AddThinned(after, of_after, Fate::kUnjudged, voxel_m, drawn.surface.has_colour, result.backdrop);
  AddThinned(before, of_before, Fate::kUnjudged, voxel_m, before.surface.has_colour,
             result.unjudged);
}

}  // namespace revisit::sightline
