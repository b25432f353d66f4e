#include "algorithms/layers/volume/overlap.h"

#include "algorithms/geometry/clusters.h"
#include "algorithms/pipeline/changed_points.h"
#include "algorithms/pipeline/comparable.h"

namespace revisit {
namespace {

constexpr double kDrawnPoints = 150'000;

SurfaceTally TallyOf(const Session& session, const Overlap& overlap) {
  return {session.name, overlap.shared, overlap.contradicted,
          overlap.shared + overlap.contradicted + overlap.unjudged_m.size()};
}

}  // namespace

Status DescribeOverlap(const Session& before, const Overlap& of_before, const Session& after,
                       const Overlap& of_after, const Lattice& lattice, ChangeSet& result) {
  const SurfaceTally earlier = TallyOf(before, of_before);
  REVISIT_TRY(CheckComparable(earlier, TallyOf(after, of_after)));
  SetCoverage(earlier, after.name, result);
  const float drawn_m = lattice.voxel_m * std::max(1.0, std::sqrt(earlier.whole / kDrawnPoints));
  result.unjudged.points_m = ToSiteFrame(
      Select(of_before.unjudged_m, OnePerVoxel(of_before.unjudged_m, drawn_m)), lattice.origin_m);
  return {};
}

}  // namespace revisit
