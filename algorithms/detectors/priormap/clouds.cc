#include "algorithms/detectors/priormap/clouds.h"

#include "algorithms/alignment/registration/gicp.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/geometry/stereo_limits.h"
#include "algorithms/layers/surface/surface_layer.h"
#include "algorithms/layers/views/session_views.h"

namespace revisit::priormap {
namespace {

// Keeps, in each voxel, the surfel that was seen from nearest.
Result<Cloud> Thinned(Session& session, const Surface& surface, float spacing_m, float farthest_m) {
  REVISIT_ASSIGN(const SessionViews* const views, SessionViews::Of(session));
  Cloud cloud{session, views->has_rays(), surface.noise};
  // Noise is measured where surfaces are thin, which for a stereo camera is only near by.
  for (const Sensor& sensor : session.scans->sensors()) {
    cloud.noise.growth_per_m = std::max(cloud.noise.growth_per_m, stereo::DepthSigmaM(sensor, 1));
  }
  struct Best {
    float range_m = INFINITY;
    uint32_t surfel = 0;
  };
  VoxelGrid<Best> grid(spacing_m);
  for (uint32_t i = 0; i < surface.points_m.size(); ++i) {
    const float range_m = surface.surfels[i].nearest_range_m;
    if (range_m > farthest_m) continue;
    Best& best = grid[grid.VoxelAt(surface.points_m[i])];
    if (range_m < best.range_m) best = {range_m, i};
  }
  for (const Best& best : grid.values()) {
    cloud.points_m.push_back(surface.points_m[best.surfel]);
    cloud.sigmas_m.push_back(cloud.noise.SigmaM(best.range_m));
  }
  return cloud;
}

// The session is on its site already, so this takes up only what is left between these two.
void AlignGlobalCloud(const Surface& prior, Clouds& clouds) {
  constexpr size_t kAlignedPoints = 30'000;
  const float voxel_m = 4 * prior.cell_m;
  MomentGrid grid(voxel_m);
  for (size_t i = 0; i < prior.points_m.size(); ++i) {
    grid.Add(prior.points_m[i], std::min<float>(prior.surfels[i].returns, 50));
  }
  Cloud& global = clouds.global;
  std::vector<GicpPoint> sample;
  Eigen::AlignedBox3f box;
  for (size_t i = 0; i < global.points_m.size(); i += 1 + global.points_m.size() / kAlignedPoints) {
    sample.push_back({global.points_m[i], global.sigmas_m[i]});
    box.extend(global.points_m[i]);
  }
  if (sample.empty()) return;
  PoseBelief unmoved = {Eigen::Isometry3d::Identity(),
                        TwistMatrix::Identity() / Square(prior.cell_m)};
  unmoved.information.topLeftCorner<3, 3>() *= box.diagonal().squaredNorm() + Square(voxel_m);
  const GicpResult fit =
      RegisterGicp(sample, PlaneMap(grid), unmoved.pose, unmoved, prior.cell_m / 2);
  if (!fit.converged) return;

  const Eigen::Isometry3f motion = fit.T_map_cloud.cast<float>();
  for (Eigen::Vector3f& point_m : global.points_m) point_m = motion * point_m;
  const Eigen::Translation3d origin(clouds.origin_m);
  for (Eigen::Isometry3d& pose : global.session.alignment->T_site_sensor) {
    pose = origin * (fit.T_map_cloud * (origin.inverse() * pose));
  }
}

}  // namespace

std::vector<Query> Cloud::QueriesAt(const Indices& points) const {
  std::vector<Query> queries;
  for (const uint32_t point : points) queries.push_back({points_m[point], sigmas_m[point]});
  return queries;
}

Result<Clouds> LoadClouds(Session& before, Session& after, const Options& options,
                          Progress& progress) {
  Clouds clouds{.origin_m = after.alignment->T_site_sensor.front().translation(),
                .up = before.alignment->up.cast<float>()};
  REVISIT_ASSIGN(const Surface prior, LoadSurface(before, clouds.origin_m, nullptr, progress));
  REVISIT_ASSIGN(const Surface global, LoadSurface(after, clouds.origin_m, nullptr, progress));
  progress.BeginStage("index");
  clouds.spacing_m = std::max({static_cast<float>(options.spacing_m), prior.cell_m, global.cell_m});
  const float farthest_m = options.max_depth_m > 0 ? options.max_depth_m : INFINITY;
  REVISIT_ASSIGN(clouds.prior, Thinned(before, prior, clouds.spacing_m, INFINITY));
  REVISIT_ASSIGN(clouds.global, Thinned(after, global, clouds.spacing_m, farthest_m));
  REVISIT_TRY(progress.Check());
  AlignGlobalCloud(prior, clouds);
  return clouds;
}

}  // namespace revisit::priormap
