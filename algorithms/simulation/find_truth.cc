#include "algorithms/simulation/find_truth.h"

#include <tbb/parallel_for.h>

#include <algorithm>

namespace revisit::simulation {
namespace {

using Surfaces = std::vector<std::vector<Eigen::Vector3d>>;  // One for each change.

// Both sessions must have this many cells of evidence, and the other session this share of the
// cells that the object showed.
constexpr size_t kMinCells = 12;
constexpr double kMinCheckedShare = 0.2;

// Each change's object as it stands in this scene, or one with no parts.
std::vector<Object> ObjectsOf(const std::vector<scoring::TrueChange>& changes, const Scene& scene) {
  std::vector<Object> objects;
  for (const scoring::TrueChange& change : changes) {
    const Object* object = scene.Find(change.name);
    objects.push_back(object ? *object : Object{});
  }
  return objects;
}

struct Sightings {
  Surfaces seen;     // Where rays ended on the changed objects of the session's own scene.
  Surfaces checked;  // Where rays would have ended on those of the other scene, and went on.
};

// Few rays meet a changed object, so each is tried on those alone before the whole scene.
Sightings SightScan(const ScanRays& rays, const std::vector<Object>& own,
                    const std::vector<Object>& others, double tolerance_m) {
  constexpr float kSameSurfaceM = 1e-4F;
  const RayCaster own_caster(own, rays.origin_m()), other_caster(others, rays.origin_m());
  Sightings sightings{Surfaces(own.size()), Surfaces(own.size())};
  for (size_t i = 0; i < rays.size(); ++i) {
    const Hit mine = own_caster.Cast(rays.InWorld(i)), ghost = other_caster.Cast(rays.InWorld(i));
    if (!mine.solid && !ghost.solid) continue;
    const Hit real = rays.Cast(i);
    if (!rays.Returns(i, real)) continue;
    const auto note = [&](const Hit& hit, Surfaces& surfaces) {
      surfaces[hit.solid->object()].emplace_back(rays.PointAt(i, hit.range_m).cast<double>());
    };
    if (mine.range_m < real.range_m + kSameSurfaceM) note(mine, sightings.seen);
    if (ghost.range_m < real.range_m - tolerance_m) note(ghost, sightings.checked);
  }
  return sightings;
}

Sightings SightSession(const SimulatedSession& session, const Scene& other,
                       const scoring::Truth& truth) {
  const std::vector<Object> own = ObjectsOf(truth.changes, session.plan().scene);
  const std::vector<Object> others = ObjectsOf(truth.changes, other);
  std::vector<Sightings> scans(session.headers().size());
  tbb::parallel_for(size_t{0}, scans.size(), [&](size_t i) {
    scans[i] = SightScan(session.Rays(i), own, others, truth.tolerance_m);
  });
  const auto merge = [&](Surfaces Sightings::*member) {
    Surfaces merged(own.size());
    tbb::parallel_for(size_t{0}, merged.size(), [&](size_t i) {
      for (const Sightings& scan : scans) {
        merged[i].insert(merged[i].end(), (scan.*member)[i].begin(), (scan.*member)[i].end());
      }
      merged[i] = scoring::Thin(merged[i], truth.cell_m);
    });
    return merged;
  };
  return {merge(&Sightings::seen), merge(&Sightings::checked)};
}

bool SeesColour(const SimulatedSession& session) {
  const auto* camera = std::get_if<DepthCamera>(&session.plan().sensor);
  return camera && camera->colour;
}

}  // namespace

std::vector<scoring::TrueChange> ListChanges(const Scene& before, const Scene& after) {
  std::vector<scoring::TrueChange> changes;
  for (const Object& was : before.objects) {
    const Object* now = after.Find(was.name);
    if (!now) {
      changes.push_back({ChangeKind::kRemoved, was.name});
    } else if (!now->T_world_object.isApprox(was.T_world_object)) {
      changes.push_back({ChangeKind::kMoved, was.name});
    } else if (!std::ranges::equal(was.parts, now->parts, {}, &Part::material, &Part::material)) {
      changes.push_back({ChangeKind::kRecolored, was.name});
    }
  }
  for (const Object& now : after.objects) {
    if (!before.Find(now.name)) changes.push_back({ChangeKind::kAdded, now.name});
  }
  return changes;
}

scoring::Truth FindTruth(const SimulatedSession& before, const SimulatedSession& after,
                         double tolerance_m) {
  scoring::Truth truth{.changes = ListChanges(before.plan().scene, after.plan().scene),
                       .tolerance_m = tolerance_m,
                       .cell_m = tolerance_m / 3};
  if (truth.changes.empty()) return truth;
  const Sightings earlier = SightSession(before, after.plan().scene, truth);
  const Sightings later = SightSession(after, before.plan().scene, truth);

  const auto surface = [&](std::vector<Eigen::Vector3d> seen_m, size_t checked) {
    const bool required = std::min(seen_m.size(), checked) >= kMinCells &&
                          checked >= kMinCheckedShare * seen_m.size();
    for (Eigen::Vector3d& point_m : seen_m)
      point_m = before.plan().pose_error.T_session_world * point_m;
    return scoring::TrueSurface{std::move(seen_m), required};
  };
  const bool in_colour = SeesColour(before) && SeesColour(after);
  for (size_t i = 0; i < truth.changes.size(); ++i) {
    scoring::TrueChange& change = truth.changes[i];
    if (change.kind == ChangeKind::kRecolored) {
      change.after = surface(later.seen[i], in_colour ? earlier.seen[i].size() : 0);
    } else {
      change.before = surface(earlier.seen[i], later.checked[i].size());
      change.after = surface(later.seen[i], earlier.checked[i].size());
    }
  }
  return truth;
}

}  // namespace revisit::simulation
