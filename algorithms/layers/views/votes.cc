#include "algorithms/layers/views/votes.h"

#include <atomic>

#include "algorithms/geometry/clusters.h"
#include "algorithms/geometry/voxel_grid.h"
#include "algorithms/layers/surface/fuse_surface.h"
#include "algorithms/layers/views/session_views.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit {
namespace {

constexpr float kGroupCells = 32;

// Queries that lie together, so that a scan can pass over them all with one test.
struct QueryGroup {
  Eigen::AlignedBox3f box;
  float widest_sigma_m = 0;
  Indices members;
};

// Whether a scan with these bounds may have something to say of a ball of queries.
bool MayReach(const Eigen::AlignedBox3f& bounds, const Eigen::Vector3f& center_m, float radius_m,
              float sigma_m, const Margin& margin) {
  constexpr float kBesideRayRad = 0.05f;  // An outcome may rest on a ray this far to the side.
  const float range_m = center_m.norm() + radius_m;
  return !bounds.isEmpty() &&
         bounds.exteriorDistance(center_m) <=
             radius_m + margin.RadiusM(sigma_m, range_m) + kBesideRayRad * range_m;
}

bool IsEdgeOn(const Query& query, const Eigen::Vector3f& sensor_m) {
  constexpr float kLeastSine = 0.25f;
  const Eigen::Vector3f ray_m = query.point_m - sensor_m;
  return !query.normal.isZero() && std::abs(query.normal.dot(ray_m)) < kLeastSine * ray_m.norm();
}

void CountOutcome(RayOutcome outcome, Votes& votes) {
  if (outcome == RayOutcome::kUnknown) return;
  std::atomic_ref(outcome == RayOutcome::kEnded ? votes.ended : votes.passed)
      .fetch_add(1, std::memory_order_relaxed);
}

}  // namespace

Result<std::vector<Votes>> CastVotes(Session& session, const Eigen::Vector3d& origin_m,
                                     std::span<const Query> queries, const Margin& margin,
                                     Progress& progress) {
  REVISIT_ASSIGN(SessionViews* const views, SessionViews::Of(session));
  VoxelGrid<QueryGroup> groups(kGroupCells * views->sampling().cell_m);
  for (uint32_t i = 0; i < queries.size(); ++i) {
    QueryGroup& group = groups[groups.VoxelAt(queries[i].point_m)];
    group.box.extend(queries[i].point_m);
    group.widest_sigma_m = std::max(group.widest_sigma_m, queries[i].sigma_m);
    group.members.push_back(i);
  }

  std::vector<Votes> votes(queries.size());
  REVISIT_TRY(ParallelFor(views->size(), progress, [&](size_t scan) -> Status {
    if (views->SensorOf(scan).kind == SensorKind::kSurvey) return {};
    const Eigen::Isometry3f T_sensor_local =
        AboutOrigin(session.alignment.value().T_site_sensor[scan], origin_m).inverse();
    const Eigen::Vector3f sensor_m = T_sensor_local.inverse().translation();
    const float farthest_m = views->WorkingRangeM(scan);
    std::shared_ptr<const ScanView> view;
    std::optional<Eigen::AlignedBox3f> bounds = views->KnownBounds(scan);
    for (const QueryGroup& group : groups.values()) {
      const Eigen::Vector3f center_m = T_sensor_local * Eigen::Vector3f(group.box.center());
      const float radius_m = group.box.diagonal().norm() / 2;
      if (center_m.norm() - radius_m > farthest_m) continue;
      if (!bounds) {
        REVISIT_ASSIGN(view, views->GetRays(scan));
        bounds = view->BoundsOfRays();
      }
      if (!MayReach(*bounds, center_m, radius_m, group.widest_sigma_m, margin)) continue;
      if (!view) {
        REVISIT_ASSIGN(view, views->GetRays(scan));
      }
      if (!view->MaySee(center_m, radius_m)) continue;
      for (const uint32_t i : group.members) {
        const Eigen::Vector3f point_m =
            T_sensor_local.linear() * queries[i].point_m + T_sensor_local.translation();
        const float range_m = point_m.norm();
        if (range_m > farthest_m) continue;
        const RayOutcome outcome =
            view->Judge(point_m, margin.RadiusM(queries[i].sigma_m, range_m));
        if (outcome == RayOutcome::kPassed && IsEdgeOn(queries[i], sensor_m)) continue;
        CountOutcome(outcome, votes[i]);
      }
    }
    return {};
  }));
  return votes;
}

}  // namespace revisit
