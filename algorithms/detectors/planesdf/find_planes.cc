#include "algorithms/detectors/planesdf/find_planes.h"

#include "algorithms/detectors/planesdf/patch_pool.h"
#include "algorithms/detectors/planesdf/ransac_planes.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/layers/views/session_views.h"

namespace revisit::planesdf {
namespace {

constexpr float kFlatCosine = 0.94f;
constexpr float kSoftCosine = 0.8f;
constexpr float kSoftToleranceM = 0.06f;

// The direction of the largest wall. Rectangles that follow it fit the place's floors and tables.
Eigen::Vector3f AlongWalls(const std::vector<Region>& largest_first, const Eigen::Vector3f& up) {
  for (const Region& region : largest_first) {
    if (IsUpright(region.plane.normal, up)) return up.cross(region.plane.normal);
  }
  return up.unitOrthogonal();
}

Plane Bounded(const Region& region, const OrientedSurface& surface,
              const Eigen::Vector3f& along_walls, float margin_m) {
  const Eigen::Vector3f& normal = region.plane.normal;
  const Eigen::Vector3f y = IsLevel(normal, surface.up) ? normal.cross(along_walls) : surface.up;
  Eigen::Matrix3f axes;
  axes.col(0) = y.cross(normal).normalized();
  axes.col(1) = normal.cross(axes.col(0));
  axes.col(2) = normal;

  Eigen::AlignedBox2f box_m;
  for (const uint32_t patch : region.patches) {
    box_m.extend(
        (axes.transpose() * (surface.patches[patch].point_m - region.plane.point_m)).head<2>());
  }
  const Eigen::Vector2f low_m = box_m.min().array() - margin_m;
  Plane plane{.size_m = box_m.sizes().array() + 2 * margin_m,
              .area_m2 = region.patches.size() * Square(surface.patch_m)};
  plane.T_site_plane.linear() = Eigen::Quaterniond(axes.cast<double>()).normalized().matrix();
  plane.T_site_plane.translation() =
      surface.origin_m + (region.plane.point_m + axes.leftCols<2>() * low_m).cast<double>();
  return plane;
}

}  // namespace

Result<std::vector<Plane>> FindPlanes(Session& session, const OrientedSurface& surface,
                                      const Options& options, Progress& progress) {
  REVISIT_ASSIGN(const SessionViews* const views, SessionViews::Of(session));
  if (views->Extrusion(session.alignment->T_site_sensor))
    return std::vector<Plane>();  // One slice.
  PatchPool pool(surface);
  const Fit flat{surface.tolerance_m, kFlatCosine};
  if (options.planes == "ransac" || (options.planes == "auto" && views->has_rays())) {
    REVISIT_ASSIGN(const std::vector<LocalPlane> unbounded,
                   RansacPlanes(session, surface, progress));
    for (const LocalPlane& plane : unbounded) {
      REVISIT_TRY(progress.Check());
      pool.ClaimAlong(plane, flat);
    }
  } else {
    pool.Cluster(flat, false);
  }
  if (options.soft_planes)
    pool.Cluster({std::max(flat.tolerance_m, kSoftToleranceM), kSoftCosine}, true);

  std::vector<Region> regions = pool.regions();
  std::ranges::stable_sort(regions, std::greater{},
                           [](const Region& one) { return one.patches.size(); });
  const Eigen::Vector3f along_walls = AlongWalls(regions, surface.up);
  std::vector<Plane> planes;
  planes.reserve(regions.size());
  for (const Region& region : regions)
    planes.push_back(Bounded(region, surface, along_walls, 3 * surface.patch_m));
  return planes;
}

}  // namespace revisit::planesdf
