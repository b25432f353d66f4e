#include "algorithms/detectors/planesdf/side.h"

#include "algorithms/layers/surface/fuse_surface.h"

namespace revisit::planesdf {
namespace {

constexpr float kSharedCells = 1.3f;
constexpr float kSigmas = 2;
constexpr float kClearMargins = 2;
constexpr size_t kDriftProbeStride = 11;
constexpr double kMostSpoiltShare = 0.2;

// One scan alone can be bent by motion, so a session of many must have two that agree.
uint32_t LeastWitnesses(const Side& side) {
  if (!side.has_rays) return 0;
  return side.session.scans->headers().size() < 12 ? 1 : 2;
}

}  // namespace

Side::Side(Session& of, bool with_rays, PlaneLayer its_layer, Surface its_surface)
    : session(of),
      has_rays(with_rays),
      layer(std::move(its_layer)),
      surface(std::move(its_surface)),
      index(surface.points_m, 3 * surface.cell_m),
      slabs(surface.points_m, surface.cell_m) {}

Result<std::vector<Votes>> Side::Ask(std::span<const Query> queries, float cell_m,
                                     Progress& progress) const {
  return CastVotes(session, surface.origin_m, queries, {cell_m, kSigmas, surface.noise}, progress);
}

Eigen::Isometry3f Direction::IntoPlane(size_t pair) const {
  return AboutOrigin(SourcePlane(pair).T_site_plane, source.surface.origin_m).inverse();
}

Result<VolumePair> Direction::ReadVolumes(size_t pair) const {
  VolumePair volumes;
  REVISIT_ASSIGN(volumes.source, source.layer.Read(pairs[pair].source));
  REVISIT_ASSIGN(volumes.target, target.layer.Read(pairs[pair].target));
  volumes.T_target_source = (target.layer.planes()[pairs[pair].target].T_site_plane.inverse() *
                             pairs[pair].T_target_source * SourcePlane(pair).T_site_plane)
                                .cast<float>();
  volumes.T_target_source.translation() /= static_cast<float>(options.voxel_m);
  return volumes;
}

Eigen::Vector3f Direction::InTargetM(const Claim& claim) const {
  const Eigen::Vector3d& origin_m = source.surface.origin_m;
  const Eigen::Vector3d site_m = origin_m + source.surface.points_m[claim.surfel].cast<double>();
  return (pairs[claim.pair].T_target_source * site_m - origin_m).cast<float>();
}

bool Direction::IsShared(const Claim& claim) const {
  return target.index.AnyWithin(InTargetM(claim), kSharedCells * CellM());
}

bool Direction::StandsClear(const Claim& claim) const {
  const float range_m = source.surface.surfels[claim.surfel].nearest_range_m;
  const Margin margin{CellM(), kSigmas, target.surface.noise};
  return !target.index.AnyWithin(
      InTargetM(claim), kClearMargins * margin.RadiusM(source.SigmaM(claim.surfel), range_m));
}

void Direction::DropFalseDrift() {
  for (uint32_t pair = 0; pair < pairs.size(); ++pair) {
    if (pairs[pair].T_target_source.matrix().isIdentity()) continue;
    int spoilt = 0;
    int mended = 0;
    source.slabs.ForEachIn(IntoPlane(pair), VolumeBoxM(SourcePlane(pair), options, CellM()),
                           [&](uint32_t surfel, const Eigen::Vector3f&) {
                             if (surfel % kDriftProbeStride != 0) return;
                             const bool with = IsShared({surfel, pair});
                             const bool without = target.index.AnyWithin(
                                 source.surface.points_m[surfel], kSharedCells * CellM());
                             spoilt += without && !with;
                             mended += with && !without;
                           });
    if (spoilt >= kMostSpoiltShare * mended) pairs[pair].T_target_source.setIdentity();
  }
}

Result<std::vector<bool>> Direction::SeenThrough(const std::vector<Claim>& claims,
                                                 Progress& progress) const {
  const Surface& surface = source.surface;
  std::vector<Query> queries;
  queries.reserve(claims.size());
  for (const Claim& claim : claims) {
    queries.push_back({InTargetM(claim), source.SigmaM(claim.surfel)});
  }
  REVISIT_ASSIGN(const std::vector<Votes> theirs, target.Ask(queries, CellM(), progress));
  const Indices gone =
      IndicesWhere(claims.size(), [&](uint32_t i) { return theirs[i].empty_space(); });

  for (const uint32_t i : gone) queries[i].point_m = surface.points_m[claims[i].surfel];
  REVISIT_ASSIGN(const std::vector<Votes> ours,
                 source.Ask(Select(queries, gone), CellM(), progress));
  std::vector<bool> seen_through(claims.size());
  for (size_t i = 0; i < gone.size(); ++i) {
    seen_through[gone[i]] = theirs[gone[i]].passed >= LeastWitnesses(target) &&
                            ours[i].ended >= LeastWitnesses(source) &&
                            4 * ours[i].passed <= ours[i].ended;
  }
  return seen_through;
}

}  // namespace revisit::planesdf
