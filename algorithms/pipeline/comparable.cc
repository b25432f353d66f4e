#include "algorithms/pipeline/comparable.h"

#include <fmt/format.h>

#include <algorithm>

namespace revisit {
namespace {

constexpr double kLeastSharedSurface = 0.02;
constexpr double kMostContradictedSurface = 0.3;
constexpr double kLowCoverage = 0.25;

double ShareOf(size_t part, size_t whole) {
  return static_cast<double>(part) / static_cast<double>(std::max<size_t>(1, whole));
}

}  // namespace

Status CheckComparable(const SurfaceTally& before, const SurfaceTally& after) {
  double shared = 0;
  double contradicted = 1;
  for (const SurfaceTally& one : {before, after}) {
    shared = std::max(shared, ShareOf(one.shared, one.whole));
    contradicted = std::min(contradicted, ShareOf(one.contradicted, one.shared + one.contradicted));
  }
  const std::string pair = fmt::format("sessions '{}' and '{}'", before.session, after.session);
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

void SetCoverage(const SurfaceTally& before, std::string_view after, ChangeSet& result) {
  result.coverage = ShareOf(before.shared + before.contradicted, before.whole);
  if (result.coverage >= kLowCoverage) return;
  result.warnings.push_back(
      fmt::format("session '{}' saw only {:.0f}% of what session '{}' saw; the rest was not judged",
                  after, 100 * result.coverage, before.session));
}

}  // namespace revisit
