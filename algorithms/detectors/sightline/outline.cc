#include "algorithms/detectors/sightline/outline.h"

#include <numbers>

#include "algorithms/geometry/statistics.h"
#include "algorithms/layers/surface/fuse_surface.h"
#include "algorithms/layers/views/session_views.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit::sightline {
namespace {

constexpr int kDirections = 24;
constexpr double kOutlierShare = 0.005;
constexpr size_t kMostReturns = 3000;

using Returns = std::vector<Eigen::Vector3f>;

Outline OutlineOf(const Returns& returns_m, const Eigen::Vector3f& up) {
  const auto extent = [&](const Eigen::Vector3f& direction) {
    std::vector<float> along_m;
    for (size_t i = 0; i < returns_m.size(); i += 1 + returns_m.size() / kMostReturns) {
      along_m.push_back(direction.dot(returns_m[i]));
    }
    return Quantile(std::move(along_m), 1 - kOutlierShare);
  };
  Outline outline{.top_m = extent(up)};
  for (int i = 0; i < kDirections; ++i) {
    const Eigen::Vector3f across =
        Eigen::AngleAxisf(std::numbers::pi_v<float> * i / kDirections, up) * up.unitOrthogonal();
    outline.width_m = std::max(outline.width_m, extent(across) + extent(-across));
  }
  return outline;
}

bool MayHaveReturnsIn(const VoxelGrid<uint8_t>& places, SessionViews& views, size_t scan,
                      const Eigen::Isometry3f& T_local_sensor) {
  if (views.SensorOf(scan).kind == SensorKind::kSurvey) return true;
  const Eigen::Isometry3f T_sensor_local = T_local_sensor.inverse();
  const std::optional<Eigen::AlignedBox3f> bounds = views.KnownBounds(scan);
  const float diagonal_m = std::numbers::sqrt3_v<float> * places.voxel_m();
  return std::ranges::any_of(places.voxels(), [&](const Eigen::Vector3i& voxel) {
    const Eigen::Vector3f corner_m = T_sensor_local * places.CornerOf(voxel);
    return corner_m.norm() <= views.WorkingRangeM(scan) + diagonal_m &&
           (!bounds || bounds->exteriorDistance(corner_m) <= diagonal_m);
  });
}

}  // namespace

Result<std::vector<Outline>> MeasureOutlines(const Side& own, const std::vector<Object>& objects,
                                             Progress& progress) {
  std::vector<Eigen::Vector3f> surfels_m;
  Indices owners;
  VoxelGrid<uint8_t> near(16 * own.scale.cell_m);
  for (uint32_t object = 0; object < objects.size(); ++object) {
    for (const uint32_t surfel : objects[object].surfels) {
      surfels_m.push_back(own.PointM(surfel));
      owners.push_back(object);
      near[near.VoxelAt(own.PointM(surfel))];
    }
  }
  const PointIndex index(surfels_m, 2 * own.surface.cell_m);

  REVISIT_ASSIGN(SessionViews* const views, SessionViews::Of(own.session));
  std::vector<Returns> returns_m(objects.size());
  REVISIT_TRY(ParallelThenInOrder(views->size(), progress, [&](size_t scan) -> Result<OrderedStep> {
    const Eigen::Isometry3f pose =
        AboutOrigin(own.session.alignment->T_site_sensor[scan], own.surface.origin_m);
    PointCloud cloud;
    if (MayHaveReturnsIn(near, *views, scan, pose)) {
      REVISIT_ASSIGN(const auto view, views->Get(scan));
      view->GetPoints(cloud);
    }
    std::vector<std::pair<uint32_t, Eigen::Vector3f>> found;
    for (const Eigen::Vector3f& sensed_m : cloud.points_m) {
      const Eigen::Vector3f point_m = pose.linear() * sensed_m + pose.translation();
      if (near.Find(near.VoxelAt(point_m)) == nullptr) continue;
      if (const auto nearest = index.Nearest(point_m, own.surface.cell_m)) {
        found.emplace_back(owners[nearest->index], point_m);
      }
    }
    return OrderedStep([&returns_m, found = std::move(found)] {
      for (const auto& [object, point_m] : found) returns_m[object].push_back(point_m);
    });
  }));

  std::vector<Outline> outlines;
  for (const Returns& of_object : returns_m) outlines.push_back(OutlineOf(of_object, own.scale.up));
  return outlines;
}

}  // namespace revisit::sightline
