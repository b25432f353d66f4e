#include "algorithms/detectors/planesdf/patch_pool.h"

#include <Eigen/Eigenvalues>

#include "algorithms/detectors/planesdf/plane.h"
#include "algorithms/geometry/statistics.h"

namespace revisit::planesdf {
namespace {

constexpr float kLeastFlatness = 0.3f;
constexpr float kLinkPatches = 3;  // A plane goes on behind what stands on it.
constexpr size_t kLeastPatches = 16;

std::vector<Eigen::Vector3f> CentersOf(const std::vector<LocalPlane>& patches) {
  std::vector<Eigen::Vector3f> centers_m;
  centers_m.reserve(patches.size());
  for (const LocalPlane& patch : patches) centers_m.push_back(patch.point_m);
  return centers_m;
}

// Each patch counts as a small disc, so that a row of them still fixes a plane.
LocalPlane FitToPatches(const OrientedSurface& surface, const Region& region) {
  Moments moments;
  Eigen::Matrix3f discs = Eigen::Matrix3f::Zero();
  for (const uint32_t i : region.patches) {
    const LocalPlane& patch = surface.patches[i];
    moments.Add(patch.point_m - region.plane.point_m, patch.flatness);
    discs -= patch.flatness * patch.normal * patch.normal.transpose();
  }
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3f> solver;
  solver.computeDirect(moments.Covariance() + discs * Square(surface.patch_m) / moments.weight);
  const Eigen::Vector3f normal = solver.eigenvectors().col(0);
  return {region.plane.point_m + moments.Mean(),
          std::copysign(1.0f, normal.dot(region.plane.normal)) * normal};
}

}  // namespace

PatchPool::PatchPool(const OrientedSurface& surface)
    : surface_(surface),
      flattest_first_(
          IndicesWhere(surface.patches.size(),
                       [&](uint32_t i) { return surface.patches[i].flatness > kLeastFlatness; })),
      index_(CentersOf(surface.patches), kLinkPatches * surface.patch_m),
      taken_(surface.patches.size()) {
  std::ranges::stable_sort(flattest_first_, std::greater{},
                           [&](uint32_t i) { return surface.patches[i].flatness; });
}

void PatchPool::ClaimAlong(const LocalPlane& plane, const Fit& fit) {
  tried_ = taken_;
  std::erase_if(flattest_first_, [&](uint32_t patch) { return taken_[patch]; });
  for (const uint32_t patch : flattest_first_) {
    if (!tried_[patch] && Fits(patch, plane, fit)) GrowFrom(patch, plane, fit);
  }
}

void PatchPool::Cluster(const Fit& fit, bool only_facing_up) {
  tried_ = taken_;
  for (const uint32_t patch : flattest_first_) {
    const LocalPlane& seed = surface_.patches[patch];
    if (tried_[patch]) continue;
    if (!only_facing_up) {
      GrowFrom(patch, seed, fit);
    } else if (seed.normal.dot(surface_.up) > fit.cosine) {
      GrowFrom(patch, {seed.point_m, surface_.up}, fit);
    }
  }
}

bool PatchPool::Fits(uint32_t patch, const LocalPlane& plane, const Fit& fit) const {
  const LocalPlane& own = surface_.patches[patch];
  return own.flatness > kLeastFlatness && own.normal.dot(plane.normal) > fit.cosine &&
         std::abs(plane.SignedDistanceM(own.point_m)) < fit.tolerance_m;
}

void PatchPool::GrowFrom(uint32_t seed, LocalPlane plane, const Fit& fit) {
  Region region{std::move(plane), {seed}};
  taken_[seed] = true;
  for (size_t next = 0, refit_at = kLeastPatches; next < region.patches.size(); ++next) {
    const Eigen::Vector3f& from_m = surface_.patches[region.patches[next]].point_m;
    index_.ForEachWithin(from_m, kLinkPatches * surface_.patch_m, [&](uint32_t patch, float) {
      if (taken_[patch] || !Fits(patch, region.plane, fit)) return;
      taken_[patch] = true;
      region.patches.push_back(patch);
    });
    if (region.patches.size() < refit_at) continue;
    region.plane = FitToPatches(surface_, region);
    refit_at = 2 * region.patches.size();
  }
  region.plane = FitToPatches(surface_, region);
  const bool usable =
      region.patches.size() >= kLeastPatches &&
      (IsLevel(region.plane.normal, surface_.up) || IsUpright(region.plane.normal, surface_.up));
  for (const uint32_t patch : region.patches) {
    taken_[patch] = usable;
    tried_[patch] = true;
  }
  if (usable) regions_.push_back(std::move(region));
}

}  // namespace revisit::planesdf
