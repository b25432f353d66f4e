#include "algorithms/detectors/sightline/parts/convex_parts.h"

#include <deque>

#include "algorithms/geometry/even_sample.h"
#include "algorithms/geometry/plane_map.h"
#include "algorithms/layers/surface/fuse_surface.h"
#include "algorithms/layers/views/session_views.h"

namespace revisit::sightline {
namespace {

constexpr size_t kScansToOrient = 8;
constexpr float kCreaseCells = 3;
constexpr float kCreaseBendRad = 0.3f;
constexpr float kCreaseShare = 0.15f;  // Of the neighbours.
constexpr size_t kFewestCellsInPart = 100;
constexpr uint32_t kNoPart = UINT32_MAX;

// Each faces the scans that saw it.
Result<std::vector<Eigen::Vector3f>> OutwardNormals(const Side& own,
                                                    const std::vector<Eigen::Vector3f>& points_m,
                                                    const SightedObject& sighted) {
  MomentGrid grid(1.5f * own.scale.cell_m);
  for (const Eigen::Vector3f& point_m : points_m) grid.Add(point_m, 1);
  const PlaneMap planes(grid);
  std::vector<Eigen::Vector3f> normals;
  for (const Eigen::Vector3f& point_m : points_m) normals.push_back(planes.Near(point_m)->normal);

  REVISIT_ASSIGN(SessionViews* const views, SessionViews::Of(own.session));
  std::vector<float> facing(points_m.size());
  for (const Sighting& sighting : EvenSample(sighted.sightings, kScansToOrient)) {
    REVISIT_ASSIGN(const auto view, views->GetRays(sighting.scan));
    const Eigen::Isometry3f T_sensor_local =
        AboutOrigin(own.session.alignment->T_site_sensor[sighting.scan], own.surface.origin_m)
            .inverse();
    for (size_t i = 0; i < points_m.size(); ++i) {
      const bool seen =
          view->Judge(T_sensor_local * points_m[i], own.scale.cell_m) == RayOutcome::kEnded;
      facing[i] +=
          (seen ? 1 : 0.01f) * normals[i].dot((sighting.sensor_m - points_m[i]).normalized());
    }
  }
  for (size_t i = 0; i < points_m.size(); ++i) normals[i] *= std::copysign(1.0f, facing[i]);
  return normals;
}

// Whether the normals near a point lean towards each other.
bool IsInCrease(const std::vector<Eigen::Vector3f>& points_m, const PointIndex& index,
                uint32_t point, const std::vector<Eigen::Vector3f>& normals, float cell_m) {
  int around = 0;
  int concave = 0;
  index.ForEachWithin(points_m[point], kCreaseCells * cell_m,
                      [&](uint32_t other, float squared_m2) {
                        ++around;
                        const Eigen::Vector3f way =
                            (points_m[other] - points_m[point]) / std::sqrt(squared_m2 + 1e-12f);
                        concave += way.dot(normals[point] - normals[other]) > kCreaseBendRad;
                      });
  return concave > kCreaseShare * around;
}

}  // namespace

Result<Indices> CutIntoConvexParts(const Side& own, const Indices& surfels,
                                   const SightedObject& sighted) {
  const float cell_m = own.scale.cell_m;
  const std::vector<Eigen::Vector3f> points_m = Select(own.surface.points_m, surfels);
  const PointIndex index(points_m, 3 * cell_m);
  REVISIT_ASSIGN(const auto normals, OutwardNormals(own, points_m, sighted));
  const Indices smooth = IndicesWhere(points_m.size(), [&](uint32_t point) {
    return !IsInCrease(points_m, index, point, normals, cell_m);
  });

  Indices parts(points_m.size(), kNoPart);
  std::deque<uint32_t> front;
  uint32_t count = 0;
  for (const Indices& cluster : ClusterPoints(Select(points_m, smooth), 1.7f * cell_m)) {
    if (cluster.size() < kFewestCellsInPart) continue;
    for (const uint32_t point : Select(smooth, cluster)) {
      parts[point] = count;
      front.push_back(point);
    }
    ++count;
  }
  if (count < 2) return Indices(points_m.size(), 0);

  // The rest goes to the part that reaches it first, and what none reaches to the nearest.
  const std::vector<uint32_t> seeds(front.begin(), front.end());
  for (; !front.empty(); front.pop_front()) {
    index.ForEachWithin(points_m[front.front()], 2.2f * cell_m, [&](uint32_t next, float) {
      if (parts[next] != kNoPart) return;
      parts[next] = parts[front.front()];
      front.push_back(next);
    });
  }
  const Indices few = EvenSample(seeds, 300);
  for (uint32_t point = 0; point < parts.size(); ++point) {
    if (parts[point] != kNoPart) continue;
    parts[point] = parts[std::ranges::min(
        few, {}, [&](uint32_t seed) { return (points_m[seed] - points_m[point]).squaredNorm(); })];
  }
  return parts;
}

}  // namespace revisit::sightline
