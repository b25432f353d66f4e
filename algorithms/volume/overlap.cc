#include "algorithms/volume/overlap.h"

#include <fmt/format.h>

#include "algorithms/geometry/clusters.h"
#include "algorithms/pipeline/changed_points.h"

namespace revisit {
namespace {

constexpr double kLeastSharedSurface = 0.02;
constexpr double kMostContradictedSurface = 0.3;
constexpr double kLowCoverage = 0.25;
constexpr float kDrawnPoints = 150'000;

double Judged(const Overlap& overlap) { return overlap.shared + overlap.contradicted; }
double Whole(const Overlap& overlap) {
  return std::max(1.0, Judged(overlap) + overlap.unjudged_m.size());
}

}  // namespace

Status DescribeOverlap(const Visit& before, const Overlap& of_before, const Visit& after,
                       const Overlap& of_after, const Lattice& lattice, ChangeSet& result) {
  const auto is_apart = [](const Overlap& one) {
    return one.shared < kLeastSharedSurface * Whole(one);
  };
  const auto is_astray = [](const Overlap& one) {
    return one.contradicted > kMostContradictedSurface * Judged(one);
  };
  const bool apart = is_apart(of_before) && is_apart(of_after);
  if (apart || (is_astray(of_before) && is_astray(of_after))) {
    return FailedPrecondition(fmt::format(
        "sessions '{}' and '{}' {}. Check that they are of one place, that their poses are in one "
        "frame, and the depth scale",
        before.name, after.name,
        apart ? "do not overlap: their volumes share almost no surface"
              : "are not aligned: much of each one's surface lies in the other's free space"));
  }

  result.coverage = Judged(of_before) / Whole(of_before);
  if (result.coverage < kLowCoverage) {
    result.warnings.push_back(fmt::format(
        "session '{}' saw only {:.0f}% of what session '{}' saw; the rest was not judged",
        after.name, 100 * result.coverage, before.name));
  }
  const float drawn_m = lattice.voxel_m * std::max(1.0, std::sqrt(Whole(of_before) / kDrawnPoints));
  result.unjudged.points_m = ToSiteFrame(
      Select(of_before.unjudged_m, OnePerVoxel(of_before.unjudged_m, drawn_m)), lattice.origin_m);
  return {};
}

}  // namespace revisit
