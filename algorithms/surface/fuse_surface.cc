#include "algorithms/surface/fuse_surface.h"

#include <algorithm>

#include "algorithms/geometry/plane_map.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/pipeline/parallel.h"
#include "algorithms/surface/visit_views.h"

namespace revisit {
namespace {

constexpr size_t kScansPerBatch = 8;  // Fixed, so that sums add up in one order on any machine.
constexpr size_t kProbesPerSession = 8000;

struct CellSums {
  Eigen::Vector3f offset_m = Eigen::Vector3f::Zero();  // From the cell's corner.
  float nearest_range_m2 = INFINITY;
  uint32_t returns = 0;
  uint32_t scans = 0;
  uint32_t last_scan = UINT32_MAX;
  float coloured = 0;
  Eigen::Vector3f colour = Eigen::Vector3f::Zero();
  Eigen::Vector2f chroma = Eigen::Vector2f::Zero();
  float chroma_squared = 0;

  void Add(const CellSums& other) {
    offset_m += other.offset_m;
    nearest_range_m2 = std::min(nearest_range_m2, other.nearest_range_m2);
    returns += other.returns;
    scans += other.scans;
    coloured += other.coloured;
    colour += other.colour;
    chroma += other.chroma;
    chroma_squared += other.chroma_squared;
  }

  void Add(const Rgb& rgb) {
    coloured += 1;
    colour += Eigen::Vector3f(rgb[0], rgb[1], rgb[2]);
    chroma += ChromaOf(rgb);
    chroma_squared += ChromaOf(rgb).squaredNorm();
  }

  Surfel ToSurfel() const {
    Surfel surfel{.nearest_range_m = std::sqrt(nearest_range_m2),
                  .returns = static_cast<uint16_t>(std::min<uint32_t>(returns, UINT16_MAX)),
                  .scans = static_cast<uint16_t>(std::min<uint32_t>(scans, UINT16_MAX))};
    if (coloured == 0) return surfel;
    for (int channel = 0; channel < 3; ++channel) {
      surfel.colour[channel] = std::min(255L, std::lround(colour[channel] / coloured));
    }
    const float variance = chroma_squared / coloured - (chroma / coloured).squaredNorm();
    surfel.colour_spread = std::lround(255 * std::sqrt(std::clamp(variance, 0.0f, 1.0f)));
    return surfel;
  }
};

// A single return, kept to measure noise with.
struct Probe {
  Eigen::Vector3f point_m;
  float range_m;
};

struct FusedScans {
  VoxelGrid<CellSums> cells;
  std::vector<Probe> probes;
};

void AddScan(const VisitViews& views, uint32_t scan, const PointCloud& cloud,
             const Eigen::Isometry3f& T_local_sensor, FusedScans& fused) {
  const float farthest_m2 = Square(views.WorkingRangeM(scan));
  const float range_scale = views.SensorOf(scan).kind == SensorKind::kSurvey ? 0 : 1;
  const Eigen::Matrix3f rotation = T_local_sensor.linear();
  const Eigen::Vector3f position_m = T_local_sensor.translation();
  const size_t probe_step = 1 + cloud.points_m.size() * views.size() / kProbesPerSession;
  for (size_t i = 0, next_probe = 0; i < cloud.points_m.size(); ++i) {
    const float range_m2 = range_scale * cloud.points_m[i].squaredNorm();
    if (range_m2 > farthest_m2) continue;
    const Eigen::Vector3f point_m = rotation * cloud.points_m[i] + position_m;
    const Eigen::Vector3i voxel = fused.cells.VoxelAt(point_m);
    CellSums& sums = fused.cells[voxel];
    sums.offset_m += point_m - fused.cells.CornerOf(voxel);
    sums.nearest_range_m2 = std::min(sums.nearest_range_m2, range_m2);
    sums.returns += 1;
    sums.scans += sums.last_scan != scan;
    sums.last_scan = scan;
    if (!cloud.colours.empty()) sums.Add(cloud.colours[i]);
    if (i >= next_probe) {
      fused.probes.push_back({point_m, std::sqrt(range_m2)});
      next_probe = i + probe_step;
    }
  }
}

NoiseModel MeasureNoise(const Surface& surface, const std::vector<Probe>& probes,
                        const std::optional<Eigen::Vector3f>& extrusion) {
  MomentGrid grid(4 * surface.cell_m);
  for (size_t i = 0; i < surface.points_m.size(); ++i) {
    grid.Add(surface.points_m[i], surface.surfels[i].returns);
  }
  const PlaneMap planes(grid, extrusion);
  std::vector<RangeError> errors;
  for (const Probe& probe : probes) {
    const LocalPlane* plane = planes.Near(probe.point_m);
    if (plane != nullptr && plane->flatness > 0.5f) {
      errors.push_back({probe.range_m, plane->SignedDistanceM(probe.point_m)});
    }
  }
  return FitNoiseModel(errors);
}

}  // namespace

Result<Surface> FuseSurface(Visit& visit, Progress& progress) {
  REVISIT_ASSIGN(VisitViews* const views, VisitViews::Of(visit));
  const std::vector<Eigen::Isometry3d>& poses = visit.alignment.value().T_site_sensor;
  Surface surface{.origin_m = poses.front().translation(), .cell_m = views->sampling().cell_m};

  FusedScans all{VoxelGrid<CellSums>(surface.cell_m)};
  const auto fuse_batch = [&](size_t batch) -> Result<OrderedStep> {
    const auto fused = std::make_shared<FusedScans>(VoxelGrid<CellSums>(surface.cell_m));
    PointCloud cloud;
    const size_t end = std::min(views->size(), (batch + 1) * kScansPerBatch);
    for (size_t scan = batch * kScansPerBatch; scan < end; ++scan) {
      REVISIT_ASSIGN(const auto view, views->Get(scan));
      view->GetPoints(cloud);
      AddScan(*views, scan, cloud, AboutOrigin(poses[scan], surface.origin_m), *fused);
    }
    return OrderedStep([&all, fused] {
      for (size_t i = 0; i < fused->cells.size(); ++i) {
        all.cells[fused->cells.voxels()[i]].Add(fused->cells.values()[i]);
      }
      all.probes.insert(all.probes.end(), fused->probes.begin(), fused->probes.end());
    });
  };
  const size_t batches = (views->size() + kScansPerBatch - 1) / kScansPerBatch;
  REVISIT_TRY(ParallelThenInOrder(batches, progress, fuse_batch));

  surface.whole_size = all.cells.size();
  surface.points_m.reserve(all.cells.size());
  surface.surfels.reserve(all.cells.size());
  for (size_t i = 0; i < all.cells.size(); ++i) {
    const CellSums& sums = all.cells.values()[i];
    surface.points_m.push_back(all.cells.CornerOf(all.cells.voxels()[i]) +
                               sums.offset_m / sums.returns);
    surface.surfels.push_back(sums.ToSurfel());
    surface.has_colour |= sums.coloured > 0;
  }
  surface.noise = MeasureNoise(surface, all.probes, views->Extrusion(poses));
  return surface;
}

}  // namespace revisit
