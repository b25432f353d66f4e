#include "algorithms/layers/surface/fuse_surface.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include "algorithms/geometry/plane_map.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/layers/surface/cell_sums.h"
#include "algorithms/layers/views/session_views.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit {
namespace {

// Space is dealt out to a fixed number of shards. Each sums its own cells in the order of the
// scans, so threads need no locks and the sums are the same on any number of them.
constexpr int kShards = 8;
constexpr float kShardBlockCells = 32;
constexpr size_t kProbesPerSession = 8000;

// The returns of one scan. The buffers serve one scan after another.
struct DealtScan {
  PointCloud cloud;
  std::array<std::vector<Return>, kShards> shards;
  std::vector<Return> probes;  // A few, to measure noise with.
};

Status DealScan(SessionViews& views, size_t scan, const Eigen::Isometry3f& T_local_sensor,
                DealtScan& dealt) {
  REVISIT_ASSIGN(const auto view, views.Get(scan));
  view->GetPoints(dealt.cloud);
  for (std::vector<Return>& shard : dealt.shards) shard.clear();
  dealt.probes.clear();

  const PointCloud& cloud = dealt.cloud;
  const bool has_colour = !cloud.colours.empty();
  const float farthest_m2 = Square(views.WorkingRangeM(scan));
  const float range_scale = views.SensorOf(scan).kind == SensorKind::kSurvey ? 0 : 1;
  const float blocks_per_m = 1 / views.sampling().cell_m / kShardBlockCells;
  const Eigen::Matrix3f rotation = T_local_sensor.linear();
  const Eigen::Vector3f position_m = T_local_sensor.translation();
  const size_t probe_step = 1 + cloud.points_m.size() * views.size() / kProbesPerSession;
  for (size_t i = 0, next_probe = 0; i < cloud.points_m.size(); ++i) {
    const Return one = {
        rotation * cloud.points_m[i] + position_m, range_scale * cloud.points_m[i].squaredNorm(),
        has_colour ? cloud.colours[i] : Rgb{}, has_colour && cloud.colours[i] != Rgb{}};
    if (one.range_m2 > farthest_m2) continue;
    const Eigen::Vector3i block = VoxelOf(one.point_m, blocks_per_m);
    dealt.shards[(block.x() + 3 * block.y() + 5 * block.z()) & (kShards - 1)].push_back(one);
    if (i >= next_probe) {
      dealt.probes.push_back(one);
      next_probe = i + probe_step;
    }
  }
  return {};
}

NoiseModel MeasureNoise(const Surface& surface, const std::vector<Return>& probes,
                        const std::optional<Eigen::Vector3f>& extrusion) {
  MomentGrid grid(4 * surface.cell_m);
  grid.Reserve(surface.points_m.size());
  for (size_t i = 0; i < surface.points_m.size(); ++i) {
    grid.Add(surface.points_m[i], surface.surfels[i].returns);
  }
  std::vector<RangeError> errors;
  for (const Return& probe : probes) {
    const uint32_t number = grid.index().Find(grid.VoxelAt(probe.point_m));
    if (number == VoxelIndex::kNone) continue;
    const LocalPlane plane = FitPlaneAround(grid, number, extrusion);
    if (plane.flatness > 0.5f) {
      errors.push_back({std::sqrt(probe.range_m2), plane.SignedDistanceM(probe.point_m)});
    }
  }
  return FitNoiseModel(errors);
}

}  // namespace

Result<Surface> FuseSurface(Session& session, Progress& progress) {
  REVISIT_ASSIGN(SessionViews* const views, SessionViews::Of(session));
  const std::vector<Eigen::Isometry3d>& poses = session.alignment.value().T_site_sensor;
  Surface surface{.origin_m = poses.front().translation(), .cell_m = views->sampling().cell_m};

  std::vector<CellSums> shards;
  for (int shard = 0; shard < kShards; ++shard) shards.emplace_back(surface.cell_m);
  std::vector<Return> probes;
  std::vector<DealtScan> batch(2 * static_cast<size_t>(tbb::this_task_arena::max_concurrency()));
  for (size_t first = 0; first < views->size(); first += batch.size()) {
    REVISIT_TRY(progress.Check());
    batch.resize(std::min(batch.size(), views->size() - first));
    Progress unreported;
    REVISIT_TRY(ParallelFor(batch.size(), unreported, [&](size_t i) {
      return DealScan(*views, first + i, AboutOrigin(poses[first + i], surface.origin_m), batch[i]);
    }));
    tbb::parallel_for(0, kShards, [&](int shard) {
      for (const DealtScan& dealt : batch) shards[shard].Add(dealt.shards[shard]);
    });
    surface.whole_size = 0;
    for (const CellSums& shard : shards) surface.whole_size += shard.size();
    REVISIT_TRY(progress.CheckVoxels(surface.whole_size));
    for (const DealtScan& dealt : batch)
      probes.insert(probes.end(), dealt.probes.begin(), dealt.probes.end());
    progress.Advance(static_cast<double>(first + batch.size()) / views->size());
  }

  surface.points_m.reserve(surface.whole_size);
  surface.surfels.reserve(surface.whole_size);
  for (const CellSums& shard : shards) shard.AppendTo(surface);
  surface.noise = MeasureNoise(surface, probes, views->Extrusion(poses));
  return surface;
}

}  // namespace revisit
