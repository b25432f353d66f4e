#include "algorithms/site/maps/known_surface.h"

#include <fmt/format.h>

#include "algorithms/geometry/clusters.h"
#include "algorithms/geometry/point_index.h"
#include "algorithms/layers/surface/surface_layer.h"
#include "algorithms/pipeline/parallel.h"
#include "algorithms/pipeline/record_bytes.h"
#include "algorithms/site/history/seen_space.h"

namespace revisit {
namespace {

using history::Space;

// Its records are "ledger", with the uid of each session on a line, and "points/0", "points/1", ...
const LayerKey kKnownSurfaceKey = {.method = "current_map", .version = 1};
constexpr size_t kPointsPerRecord = 1 << 20;

std::vector<Eigen::Vector3f> PlacesOf(const KnownSurface& known, const Indices& points) {
  std::vector<Eigen::Vector3f> places_m;
  places_m.reserve(points.size());
  for (const uint32_t point : points) places_m.push_back(known.points[point].at_m());
  return places_m;
}

// Those of `near` that the session saw through, and the foot and rim that they leave, where an
// seen space cannot call space free.
Indices SeenThrough(const KnownSurface& known, const Indices& near,
                    const history::SeenSpace& seen_space) {
  const auto space_at = [&](uint32_t point) {
    return seen_space.At(known.origin_m + known.points[point].at_m().cast<double>());
  };
  Indices gone = near;
  std::erase_if(gone, [&](uint32_t point) { return space_at(point) != Space::kFree; });
  const float rim_m = 2.5f * static_cast<float>(seen_space.lattice.voxel_m);
  const PointIndex index(PlacesOf(known, gone), rim_m);
  gone = near;
  std::erase_if(gone, [&](uint32_t point) {
    return !index.AnyWithin(known.points[point].at_m(), rim_m) || space_at(point) == Space::kUnseen;
  });
  return gone;
}

Result<Surface> LastingSurface(Session& session, const history::SeenSpace& seen_space,
                               const Eigen::Vector3d& origin_m, Progress& progress) {
  REVISIT_ASSIGN(Surface surface, LoadSurface(session, origin_m, nullptr, progress));
  const Indices lasting = IndicesWhere(surface.points_m.size(), [&](uint32_t i) {
    return seen_space.At(origin_m + surface.points_m[i].cast<double>()) == Space::kSurface;
  });
  surface.points_m = Select(surface.points_m, lasting);
  surface.surfels = Select(surface.surfels, lasting);
  return surface;
}

Status TakeIn(Session& session, uint32_t number, const Eigen::AlignedBox3d& bounds_m,
              KnownSurface& known, Progress& progress) {
  REVISIT_ASSIGN(const history::SeenSpace seen_space, history::LoadSeenSpace(session, progress));
  REVISIT_ASSIGN(const Surface seen, LastingSurface(session, seen_space, known.origin_m, progress));
  const Eigen::AlignedBox3f box_m = bounds_m.translated(-known.origin_m).cast<float>();
  const auto near_session = [&] {
    return IndicesWhere(known.points.size(), [&](uint32_t i) {
      return box_m.exteriorDistance(known.points[i].at_m()) < 2 * seen.cell_m;
    });
  };
  constexpr uint32_t kGone = UINT32_MAX;
  for (const uint32_t i : SeenThrough(known, near_session(), seen_space))
    known.points[i].last_session = kGone;
  std::erase_if(known.points, [](const KnownPoint& point) { return point.last_session == kGone; });

  const Indices near = near_session();
  // Two looks at one surface differ by their noise, and by the gaps between their rays.
  const float same_surface_m = 3 * seen.cell_m;
  const PointIndex seen_index(seen.points_m, 3 * seen.cell_m);
  REVISIT_TRY(ParallelForEach(near.size(), progress, [&](size_t i) {
    KnownPoint& point = known.points[near[i]];
    const auto nearest = seen_index.Nearest(point.at_m(), same_surface_m);
    if (!nearest) return;
    point.last_session = number;
    if (nearest->distance_m > 1.3f * seen.cell_m) return;
    if (const Rgb& colour = seen.surfels[nearest->index].colour; colour != Rgb{})
      point.colour = colour;
  }));
  const PointIndex known_index(PlacesOf(known, near), 3 * seen.cell_m);
  for (size_t i = 0; i < seen.points_m.size(); ++i) {
    const Eigen::Vector3f& at_m = seen.points_m[i];
    if (known_index.AnyWithin(at_m, seen.cell_m)) continue;
    const auto older = known_index.Nearest(at_m, same_surface_m);
    const uint32_t first = older ? known.points[near[older->index]].first_session : number;
    known.points.push_back(
        {{at_m.x(), at_m.y(), at_m.z()}, first, number, seen.surfels[i].colour, 0});
  }
  return progress.CheckVoxels(known.points.size());
}

// Returns how many sessions the stored surface holds, if it leads to `ledger`.
Result<size_t> ResumeSurface(LayerStore& layers, const std::string& ledger, KnownSurface& known) {
  REVISIT_ASSIGN(const auto names, layers.Find(kKnownSurfaceKey));
  if (!names) return size_t{0};
  REVISIT_ASSIGN(const std::string stored, layers.Read(kKnownSurfaceKey, "ledger"));
  if (!ledger.starts_with(stored)) return size_t{0};
  for (size_t part = 0; part + 1 < names->size(); ++part) {
    REVISIT_ASSIGN(const auto points, ReadRecord<KnownPoint>(layers, kKnownSurfaceKey,
                                                             fmt::format("points/{}", part)));
    known.points.insert(known.points.end(), points.begin(), points.end());
  }
  return static_cast<size_t>(std::ranges::count(stored, '\n'));
}

Status KeepSurface(LayerStore& layers, const std::string& ledger,
                   std::span<const KnownPoint> points) {
  LayerRecords records = {{"ledger", ledger}};
  for (size_t first = 0; first < points.size(); first += kPointsPerRecord) {
    records[fmt::format("points/{}", first / kPointsPerRecord)] =
        ToRecord(points.subspan(first, std::min(kPointsPerRecord, points.size() - first)));
  }
  return layers.Write(kKnownSurfaceKey, records);
}

}  // namespace

Result<KnownSurface> GatherKnownSurface(std::span<const DatedSession> sessions,
                                        LayerStore& site_layers, bool keep, Progress& progress) {
  std::string ledger;
  for (const DatedSession& dated : sessions) ledger += dated.uid + '\n';
  KnownSurface known{.finest_cell_m = INFINITY};
  REVISIT_ASSIGN(const size_t resumed, ResumeSurface(site_layers, ledger, known));
  for (size_t number = 0; number < sessions.size(); ++number) {
    Session& session = *sessions[number].session;
    REVISIT_ASSIGN(const auto summary, history::LoadSeenSpaceSummary(session, progress));
    if (number == 0) known.origin_m = summary.lattice.origin_m;
    known.finest_cell_m = std::min(known.finest_cell_m, summary.cell_m);
    known.coarsest_cell_m = std::max(known.coarsest_cell_m, summary.cell_m);
    if (number < resumed) continue;
    progress.BeginStage("merge");
    REVISIT_TRY(TakeIn(session, number, summary.bounds_m, known, progress));
    session.cache.reset();
  }
  if (keep && resumed < sessions.size())
    REVISIT_TRY(KeepSurface(site_layers, ledger, known.points));
  return known;
}

}  // namespace revisit
