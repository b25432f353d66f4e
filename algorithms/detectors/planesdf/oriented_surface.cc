#include "algorithms/detectors/planesdf/oriented_surface.h"

#include "algorithms/layers/surface/fuse_surface.h"
#include "algorithms/layers/surface/surface_layer.h"
#include "algorithms/layers/views/session_views.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit::planesdf {
namespace {

constexpr float kNormalCells = 1.5f;
constexpr size_t kRayStride = 7;

// The directions from which each part of a surface was seen.
class Viewpoints {
 public:
  Viewpoints(const Surface& surface, Eigen::Vector3f up)
      : sums_(3 * surface.cell_m), up_(std::move(up)) {
    for (const Eigen::Vector3f& point_m : surface.points_m) box_.extend(point_m);
  }

  Status AddScans(Session& session, const Eigen::Vector3d& origin_m, Progress& progress) {
    REVISIT_ASSIGN(SessionViews* const views, SessionViews::Of(session));
    return ParallelThenInOrder(views->size(), progress, [&](size_t scan) -> Result<OrderedStep> {
      if (views->SensorOf(scan).kind == SensorKind::kSurvey) return OrderedStep([] {});
      REVISIT_ASSIGN(const auto view, views->Get(scan));
      PointCloud cloud;
      view->GetPoints(cloud);
      const Eigen::Isometry3f T_local_sensor =
          AboutOrigin(session.alignment->T_site_sensor[scan], origin_m);
      return OrderedStep([this, T_local_sensor, points_m = std::move(cloud.points_m)] {
        for (size_t i = 0; i < points_m.size(); i += kRayStride) {
          sums_[sums_.VoxelAt(T_local_sensor * points_m[i])].sum -=
              T_local_sensor.linear() * points_m[i].normalized();
        }
      });
    });
  }

  Eigen::Vector3f Facing(const Eigen::Vector3f& normal, const Eigen::Vector3f& at_m) const {
    return normal.dot(Towards(at_m)) < 0 ? Eigen::Vector3f(-normal) : normal;
  }

 private:
  struct Sum {
    Eigen::Vector3f sum = Eigen::Vector3f::Zero();
  };

  Eigen::Vector3f Towards(const Eigen::Vector3f& at_m) const {
    if (const Sum* own = sums_.Find(sums_.VoxelAt(at_m))) return own->sum;
    Eigen::Vector3f around = Eigen::Vector3f::Zero();
    sums_.ForEachAround(sums_.VoxelAt(at_m), 2,
                        [&](uint32_t i) { around += sums_.values()[i].sum; });
    if (!around.isZero()) return around;
    const Eigen::Vector3f inwards_m = box_.center() - at_m;
    return (inwards_m - up_ * up_.dot(inwards_m)).normalized() + up_;
  }

  VoxelGrid<Sum> sums_;
  Eigen::Vector3f up_;
  Eigen::AlignedBox3f box_;
};

}  // namespace

Result<OrientedSurface> OrientSurface(Session& session, Progress& progress) {
  REVISIT_ASSIGN(const SessionViews* const views, SessionViews::Of(session));
  const Eigen::Vector3d origin_m = session.alignment->T_site_sensor.front().translation();
  REVISIT_ASSIGN(const Surface surface, LoadSurface(session, origin_m, nullptr, progress));
  const size_t size = surface.points_m.size();
  OrientedSurface oriented{
      .origin_m = origin_m,
      .up = session.alignment->up.cast<float>(),
      .cell_m = surface.cell_m,
      .tolerance_m =
          0.5f * surface.cell_m + 2 * surface.noise.SigmaM(views->sampling().typical_range_m),
      .points_m = surface.points_m,
      .normals = std::vector<Eigen::Vector3f>(size),
      .patch_m = 2 * kNormalCells * surface.cell_m};

  progress.BeginStage("planes");
  Viewpoints viewpoints(surface, oriented.up);
  REVISIT_TRY(viewpoints.AddScans(session, origin_m, progress));
  MomentGrid grid(kNormalCells * surface.cell_m);
  grid.Reserve(size);
  for (size_t i = 0; i < size; ++i) {
    oriented.sigmas_m.push_back(surface.noise.SigmaM(surface.surfels[i].nearest_range_m));
    oriented.weights.push_back(std::sqrt(static_cast<float>(surface.surfels[i].returns)));
    grid.Add(surface.points_m[i], oriented.weights[i]);
  }
  const PlaneMap fine(grid);
  REVISIT_TRY(ParallelForEach(size, progress, [&](size_t i) {
    Eigen::Vector3f& point_m = oriented.points_m[i];
    const LocalPlane& plane = *fine.Near(point_m);
    oriented.normals[i] = viewpoints.Facing(plane.normal, point_m);
    point_m -= plane.flatness * plane.SignedDistanceM(point_m) * plane.normal;
  }));
  oriented.patches = PlaneMap(grid.Coarsened(2)).planes();
  for (LocalPlane& patch : oriented.patches)
    patch.normal = viewpoints.Facing(patch.normal, patch.point_m);
  return oriented;
}

}  // namespace revisit::planesdf
