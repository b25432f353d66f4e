#include "algorithms/site/history/trust.h"

#include <fmt/format.h>

#include "algorithms/geometry/plane_map.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/layers/surface/surface_layer.h"
#include "algorithms/site/history/neighbours.h"

namespace revisit::history {
namespace {

// A session's disagreement is 1 less its agreement. It is held against the site's usual one.
double HarmlessDisagreement(double usual) {
  return std::min(1.5 * usual + 0.05, 0.25 + 0.75 * usual);
}
double FlaggedDisagreement(double usual) { return std::min(2 * usual + 0.15, 0.5 + 0.5 * usual); }

MomentGrid PatchesOf(const Surface& surface, float cell_m) {
  constexpr float kPatchCells = 4;
  MomentGrid patches(kPatchCells * cell_m);
  for (size_t i = 0; i < surface.points_m.size(); ++i)
    patches.Add(surface.points_m[i], surface.surfels[i].returns);
  return patches;
}

// The share of the patches near a flat part of `other` that lie on it. Nothing if they are too few.
// Fitting a patch averages its noise away, and leaves its bias.
std::optional<float> ShareOnPlanes(const MomentGrid& own, const MomentGrid& other, float cell_m) {
  constexpr float kOnCells = 0.5f;
  constexpr size_t kPatchesTried = 3000;
  constexpr int kLeastNear = 100;
  int near = 0;
  int on = 0;
  for (size_t patch = 0; patch < own.size(); patch += 1 + own.size() / kPatchesTried) {
    const Eigen::Vector3f point_m = FitPlaneAround(own, patch, std::nullopt).point_m;
    std::optional<uint32_t> nearest;
    const auto distance_m = [&](uint32_t number) {
      return (other.CornerOf(other.voxels()[number]) + other.values()[number].Mean() - point_m)
          .norm();
    };
    other.ForEachAround(other.VoxelAt(point_m), 1, [&](uint32_t number) {
      if (!nearest || distance_m(number) < distance_m(*nearest)) nearest = number;
    });
    if (!nearest) continue;
    const LocalPlane plane = FitPlaneAround(other, *nearest, std::nullopt);
    if (plane.flatness < 0.8f) continue;
    ++near;
    on += std::abs(plane.SignedDistanceM(point_m)) < kOnCells * cell_m;
  }
  if (near < kLeastNear) return std::nullopt;
  return static_cast<float>(on) / static_cast<float>(near);
}

// The worse of the two directions, or none if the two share too little flat surface.
Result<std::vector<float>> MeasureFit(SessionSeries& series, size_t index, size_t peer) {
  const Eigen::Vector3d& origin_m = series.summary(index).lattice.origin_m;
  const Eigen::AlignedBox3d shared_m =
      series.summary(index).bounds_m.intersection(series.summary(peer).bounds_m);
  const Eigen::AlignedBox3f region_m = shared_m.translated(-origin_m).cast<float>();
  const auto load = [&](size_t member) {
    return LoadSurface(
        *series.member(member).session, origin_m,
        [&](const Eigen::AlignedBox3f& tile) { return tile.intersects(region_m); },
        series.progress());
  };
  REVISIT_ASSIGN(const Surface own, load(index));
  REVISIT_ASSIGN(const Surface other, load(peer));
  const float cell_m = std::max(own.cell_m, other.cell_m);
  const MomentGrid ours = PatchesOf(own, cell_m);
  const MomentGrid theirs = PatchesOf(other, cell_m);
  std::vector<float> shares;
  for (const auto& share :
       {ShareOnPlanes(ours, theirs, cell_m), ShareOnPlanes(theirs, ours, cell_m)}) {
    if (share) shares = {shares.empty() ? *share : std::min(*share, shares.front())};
  }
  return shares;
}

struct Fit {
  size_t peer;
  double agreement;
};

// For each member, its fits with earlier and later peers.
Result<std::vector<std::vector<Fit>>> GatherFits(SessionSeries& series) {
  std::vector<std::vector<Fit>> fits(series.size());
  for (size_t index = 0; index < series.size(); ++index) {
    REVISIT_ASSIGN(const Indices peers, ChoosePeers(series, index));
    for (const uint32_t peer : peers) {
      const std::string name = "fit/" + series.member(peer).uid;
      std::optional<std::vector<float>> fit = series.pair_cache(index).Get<float>(name);
      if (!fit) {
        REVISIT_ASSIGN(fit, MeasureFit(series, index, peer));
        series.pair_cache(index).Put(name, *fit);
      }
      if (fit->empty()) continue;
      fits[index].push_back({peer, fit->front()});
      fits[peer].push_back({index, fit->front()});
    }
  }
  return fits;
}

}  // namespace

Result<std::vector<Trust>> WeighSessions(SessionSeries& series) {
  series.progress().BeginStage("weigh");
  REVISIT_ASSIGN(const auto fits, GatherFits(series));
  std::vector<Trust> trust_levels(series.size());
  std::vector<double> disagreements;
  for (size_t index = 0; index < series.size(); ++index) {
    if (fits[index].empty()) continue;
    trust_levels[index].agreement = std::ranges::max(fits[index], {}, &Fit::agreement).agreement;
    disagreements.push_back(1 - trust_levels[index].agreement);
  }
  const double usual = Quantile(disagreements, 0.4);
  const double harmless = HarmlessDisagreement(usual);
  const double flagged = FlaggedDisagreement(usual);
  for (size_t index = 0; index < series.size(); ++index) {
    Trust& trust = trust_levels[index];
    // Between two that disagree and have no one else, the fault may be either's.
    const bool outvoted = std::ranges::any_of(fits[index], [&](const Fit& fit) {
      return 1 - trust_levels[fit.peer].agreement <= harmless;
    });
    const double excess = (1 - trust.agreement - harmless) / (flagged - harmless);
    trust.weight = 1 - 0.75 * std::clamp(excess, 0.0, 1.0);
    if (excess < 1 || !outvoted) continue;
    trust.weight = 0;
    trust.problem = fmt::format(
        "only {:.0f}% of its surface lies on that of other sessions, where {:.0f}% is usual here. "
        "Check its robot's calibration and poses",
        100 * trust.agreement, 100 * (1 - usual));
  }
  return trust_levels;
}

}  // namespace revisit::history
