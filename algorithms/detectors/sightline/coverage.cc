#include "algorithms/detectors/sightline/coverage.h"

#include <algorithm>

#include "algorithms/layers/surface/backdrop.h"
#include "algorithms/pipeline/comparable.h"

namespace revisit::sightline {
namespace {

constexpr double kSmallestChangeCells = 5;

size_t CountOf(const Evidence& evidence, Fate fate) {
  return std::ranges::count(evidence.fates, fate);
}

SurfaceTally TallyOf(const Side& side, const Evidence& evidence) {
  return {side.session.name, CountOf(evidence, Fate::kShared),
          CountOf(evidence, Fate::kContradicted), evidence.fates.size()};
}

void Draw(const Side& side, const Evidence& evidence, Fate fate, SiteCloud& cloud) {
  const auto chosen = [&](uint32_t surfel) { return evidence.fates[surfel] == fate; };
  AddToBackdrop(side.surface, IndicesWhere(evidence.fates.size(), chosen), side.surface.has_colour,
                cloud);
}

}  // namespace

Status DescribeCoverage(const Side& before, const Evidence& of_before, const Side& after,
                        const Evidence& of_after, ChangeSet& result) {
  SurfaceTally earlier = TallyOf(before, of_before);
  REVISIT_TRY(CheckComparable(earlier, TallyOf(after, of_after)));
  // Coverage also counts the surface that was out of reach, and so was not loaded.
  earlier.whole = before.surface.whole_size - CountOf(of_before, Fate::kPassingBy);
  // Where noise could hide a change of the stated size, seeing the surface again proves nothing.
  result.smallest_change_m =
      kSmallestChangeCells * before.scale.margin_factor * before.scale.cell_m;
  for (uint32_t surfel = 0; surfel < of_before.fates.size(); ++surfel) {
    earlier.shared -= of_before.fates[surfel] == Fate::kShared &&
                      before.LevelOfDetectionM(surfel) > result.smallest_change_m;
  }
  SetCoverage(earlier, after.session.name, result);

  if (before.cover) {
    result.warnings.emplace_back(
        "neither survey has its ground, so a place counts as seen if there are points around it. "
        "What was only hidden from one of them may be reported as changed");
  }

  Draw(after, of_after, Fate::kShared, result.backdrop);
  Draw(after, of_after, Fate::kUnjudged, result.backdrop);
  Draw(before, of_before, Fate::kUnjudged, result.unjudged);
  return {};
}

}  // namespace revisit::sightline
