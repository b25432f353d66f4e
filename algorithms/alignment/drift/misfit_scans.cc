#include "algorithms/alignment/drift/misfit_scans.h"

#include <fmt/format.h>

#include "algorithms/alignment/drift/scan_conflicts.h"
#include "algorithms/geometry/statistics.h"

namespace revisit {
namespace {

constexpr size_t kFewestScansToOutvote = 5;
constexpr double kFewestJudgedProbes = 15;

// Marks the scans whose conflict is above the limit, and far above the session's usual one.
void MarkOutliers(const std::vector<ScanConflicts>& conflicts, PatchTally ScanConflicts::*tally,
                  double limit, std::vector<bool>& misfit) {
  std::vector<double> shares;
  for (const ScanConflicts& one : conflicts) shares.push_back((one.*tally).conflict());
  limit = std::max(limit, 3 * Median(shares));
  for (size_t scan = 0; scan < shares.size(); ++scan) {
    if (shares[scan] > limit && (conflicts[scan].*tally).judged() >= kFewestJudgedProbes)
      misfit[scan] = true;
  }
}

}  // namespace

Result<Indices> FindMisfitScans(const SampledSession& sampled,
                                const std::vector<Eigen::Isometry3d>& T_site_sensor,
                                std::span<const Eigen::Vector3d> site_walls_m, Progress& progress) {
  const size_t count = T_site_sensor.size();
  if (count < kFewestScansToOutvote || !sampled.views.has_rays()) return Indices();
  REVISIT_ASSIGN(const std::vector<ScanConflicts> conflicts,
                 MeasureScanConflicts(sampled, T_site_sensor, site_walls_m, progress));
  std::vector<bool> misfit(count);
  MarkOutliers(conflicts, &ScanConflicts::solid, 0.15, misfit);
  MarkOutliers(conflicts, &ScanConflicts::own, 0.35, misfit);       // Some may be on passers-by.
  MarkOutliers(conflicts, &ScanConflicts::landmarks, 0.5, misfit);  // A wall may have gone.
  Indices scans = IndicesWhere(count, [&](uint32_t scan) { return misfit[scan]; });
  if (2 * scans.size() >= count) scans.clear();
  return scans;
}

std::string DescribeMisfit(const Indices& scans, const std::vector<ScanHeader>& headers) {
  constexpr size_t kMostNamedStretches = 5;
  const auto seconds = [&](uint32_t scan) {
    return 1e-9 * headers[scan].time_ns - 1e-9 * headers.front().time_ns;
  };
  std::vector<std::string> stretches;
  for (size_t first = 0, last = 0; first < scans.size(); first = ++last) {
    while (last + 1 < scans.size() && scans[last + 1] == scans[last] + 1) ++last;
    stretches.push_back(
        first == last ? fmt::format("{} (at {:.1f} s)", scans[first], seconds(scans[first]))
                      : fmt::format("{} to {} (at {:.1f} to {:.1f} s)", scans[first], scans[last],
                                    seconds(scans[first]), seconds(scans[last])));
  }
  if (stretches.size() > kMostNamedStretches + 1) {
    stretches[kMostNamedStretches] =
        fmt::format("and {} more stretches", stretches.size() - kMostNamedStretches);
    stretches.resize(kMostNamedStretches + 1);
  }
  return fmt::format(
      "{} of its {} scans could not be made to fit, so what only they saw is not judged: {}",
      scans.size(), headers.size(), fmt::join(stretches, ", "));
}

}  // namespace revisit
