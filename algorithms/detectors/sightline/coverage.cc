#include "algorithms/detectors/sightline/coverage.h"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/surface/backdrop.h"

namespace revisit::sightline {
namespace {

constexpr double kLeastSharedSurface = 0.02;
constexpr double kMostContradictedSurface = 0.3;
constexpr double kLowCoverage = 0.25;

double CountOf(const Evidence& evidence, Fate fate) {
  return static_cast<double>(std::ranges::count(evidence.fates, fate));
}

void Draw(const Side& side, const Evidence& evidence, Fate fate, bool with_colour,
          SiteCloud& cloud) {
  const auto chosen = [&](uint32_t surfel) { return evidence.fates[surfel] == fate; };
  AddToBackdrop(side.surface, IndicesWhere(evidence.fates.size(), chosen), with_colour, cloud);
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

  const bool coloured = after.surface.has_colour;
  Draw(after, of_after, Fate::kShared, coloured, result.backdrop);
  Draw(after, of_after, Fate::kUnjudged, coloured, result.backdrop);
  Draw(before, of_before, Fate::kUnjudged, before.surface.has_colour, result.unjudged);
}

}  // namespace revisit::sightline
