#include "algorithms/detectors/priormap/observed_area.h"

#include <algorithm>

#include "algorithms/geometry/ray_traversal.h"
#include "algorithms/geometry/stereo_limits.h"
#include "algorithms/layers/surface/fuse_surface.h"
#include "algorithms/layers/views/decoded_scan.h"
#include "algorithms/layers/views/session_views.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit::priormap {
namespace {

struct Area {
  VoxelGrid<Observation> wanted;
  VoxelIndex solid;
};

// The ends of the rays of a stereo keyframe's pixels without depth, about two across a voxel.
Result<std::vector<Eigen::Vector3f>> BlindEnds(const SessionViews& views, size_t scan,
                                               const Options& options, float voxel_m) {
  const Sensor& sensor = views.SensorOf(scan);
  std::vector<Eigen::Vector3f> ends_m;
  if (sensor.kind != SensorKind::kStereoCamera) return ends_m;
  REVISIT_ASSIGN(const ScanData data, views.Read(scan));
  const auto* frame = std::get_if<DepthFrame>(&data);
  if (frame == nullptr) return ends_m;
  REVISIT_ASSIGN(const Image<float> depth_m, DecodeSensorDepth(sensor, *frame));
  const PinholeCamera& camera = *sensor.camera;
  const double free_m =
      options.free_depth_m > 0 ? options.free_depth_m : 0.75 * stereo::ReachM(sensor);
  const auto stride = static_cast<int>(std::clamp(voxel_m / free_m * camera.fx_px / 2, 1.0, 16.0));
  for (int y = stride / 2; y < depth_m.height; y += stride) {
    for (int x = stride / 2; x < depth_m.width; x += stride) {
      if (depth_m(x, y) > 0) continue;
      ends_m.emplace_back(free_m * (x - camera.cx_px) / camera.fx_px,
                          free_m * (y - camera.cy_px) / camera.fy_px, free_m);
    }
  }
  return ends_m;
}

Result<std::vector<Eigen::Vector3f>> MeasuredEnds(SessionViews& views, size_t scan,
                                                  const Options& options) {
  PointCloud cloud;
  if (views.SensorOf(scan).kind == SensorKind::kSurvey) return cloud.points_m;
  REVISIT_ASSIGN(const auto view, views.Get(scan));
  view->GetPoints(cloud);
  std::erase_if(cloud.points_m, [&](const Eigen::Vector3f& end_m) {
    return options.max_depth_m > 0 && end_m.norm() > options.max_depth_m;
  });
  const float farthest_m = views.WorkingRangeM(scan);
  for (Eigen::Vector3f& end_m : cloud.points_m) end_m *= std::min(1.0f, farthest_m / end_m.norm());
  return std::move(cloud.points_m);
}

// The wanted voxels that these rays cross, each once. Of rays that end in one voxel, one is cast.
Indices Crossed(const Area& area, const Eigen::Isometry3f& pose,
                const std::vector<Eigen::Vector3f>& ends_m, bool stop_at_solid) {
  const float voxel_m = area.wanted.voxel_m();
  Indices crossed;
  if (ends_m.empty()) return crossed;
  std::vector<bool> seen(area.wanted.size());
  for (const uint32_t ray : OnePerVoxel(ends_m, voxel_m)) {
    bool stopped = false;
    TraverseRay(pose.translation() / voxel_m, pose * ends_m[ray] / voxel_m,
                [&](PackedVoxel packed, int64_t, int64_t) {
                  if (stopped) return;
                  const Eigen::Vector3i voxel = Unpack(packed);
                  stopped = stop_at_solid && area.solid.Find(voxel) != VoxelIndex::kNone;
                  const uint32_t number = area.wanted.index().Find(voxel);
                  if (number == VoxelIndex::kNone || seen[number]) return;
                  seen[number] = true;
                  crossed.push_back(number);
                });
  }
  return crossed;
}

void Count(const Indices& crossed, uint32_t Observation::*scans, const Eigen::Vector3f& from_m,
           VoxelGrid<Observation>& grid) {
  for (const uint32_t number : crossed) {
    Observation& voxel = grid.values()[number];
    ++(voxel.*scans);
    const Eigen::Vector3f center_m =
        grid.CornerOf(grid.voxels()[number]).array() + grid.voxel_m() / 2;
    voxel.nearest_range_m = std::min(voxel.nearest_range_m, (center_m - from_m).norm());
  }
}

}  // namespace

Result<std::vector<Observation>> ObservePrior(Clouds& clouds, const Indices& points,
                                              const Options& options, Progress& progress) {
  if (points.empty()) return std::vector<Observation>();
  Session& session = clouds.global.session;
  REVISIT_ASSIGN(SessionViews* const views, SessionViews::Of(session));
  // Finer voxels than the points' spacing would cost much and tell no more.
  const float voxel_m = options.voxel_m > 0 ? std::max<float>(options.voxel_m, clouds.spacing_m)
                                            : 2 * clouds.spacing_m;
  Area area{VoxelGrid<Observation>(voxel_m)};
  VoxelGrid<Observation>& grid = area.wanted;
  for (const uint32_t point : points) grid[grid.VoxelAt(clouds.prior.points_m[point])];
  for (const Eigen::Vector3f& point_m : clouds.global.points_m)
    area.solid.Add(grid.VoxelAt(point_m));
  REVISIT_TRY(progress.CheckVoxels(grid.size() + area.solid.size()));

  progress.BeginStage("trace");
  REVISIT_TRY(ParallelThenInOrder(views->size(), progress, [&](size_t scan) -> Result<OrderedStep> {
    const Eigen::Isometry3f pose =
        AboutOrigin(session.alignment->T_site_sensor[scan], clouds.origin_m);
    REVISIT_ASSIGN(const auto measured_m, MeasuredEnds(*views, scan, options));
    REVISIT_ASSIGN(const auto blind_m, BlindEnds(*views, scan, options, voxel_m));
    return OrderedStep([&, pose, measured = Crossed(area, pose, measured_m, false),
                        blind = Crossed(area, pose, blind_m, options.confirm)] {
      Count(measured, &Observation::scans, pose.translation(), grid);
      Count(blind, &Observation::blind_scans, pose.translation(), grid);
    });
  }));
  std::vector<Observation> observations;
  for (const uint32_t point : points) {
    observations.push_back(*grid.Find(grid.VoxelAt(clouds.prior.points_m[point])));
  }
  return observations;
}

}  // namespace revisit::priormap
