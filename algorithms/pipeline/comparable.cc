#include "algorithms/pipeline/comparable.h"

#include <fmt/format.h>

#include <algorithm>

namespace revisit {
namespace {

constexpr double kLeastJudgedSurface = 0.02;
constexpr double kLowCoverage = 0.25;

double ShareOf(size_t part, size_t whole) {
  return static_cast<double>(part) / static_cast<double>(std::max<size_t>(1, whole));
}

}  // namespace

Status CheckComparable(const SurfaceTally& before, const SurfaceTally& after) {
  const auto judged = [](const SurfaceTally& one) {
    return ShareOf(one.shared + one.contradicted, one.whole);
  };
  if (std::max(judged(before), judged(after)) >= kLeastJudgedSurface) return {};
  return FailedPrecondition(
      fmt::format("sessions '{}' and '{}' do not overlap: they share almost no surface. Check that "
                  "they are of one place and that their poses are in one frame",
                  before.session, after.session));
}

void SetCoverage(const SurfaceTally& before, std::string_view after, ChangeSet& result) {
  result.coverage = ShareOf(before.shared + before.contradicted, before.whole);
  if (result.coverage >= kLowCoverage) return;
  result.warnings.push_back(
      fmt::format("session '{}' saw only {:.0f}% of what session '{}' saw; the rest was not judged",
                  after, 100 * result.coverage, before.session));
}

}  // namespace revisit
