#include "algorithms/detectors/sightline/surveys/ground_changes.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "algorithms/detectors/sightline/surveys/ground_patches.h"
#include "algorithms/geometry/even_sample.h"
#include "algorithms/pipeline/changed_points.h"

namespace revisit::sightline {
namespace {

constexpr size_t kMostAttachedColumns = 500'000;
constexpr double kCoveredShare = 0.4;

struct Ground {
  const Eigen::Vector3d& origin_m;
  const GroundGrid& grid;
  const VoxelGrid<GroundShift>& shifts;

  // The upper of the two surfaces is the one that came or went.
  Eigen::Vector3d SitePointOf(uint32_t column, bool later) const {
    const GroundShift& shift = shifts.values()[column];
    const float level_m = shift.before_m + (later ? shift.rise_m : 0);
    return origin_m + grid.PointAt(shifts.voxels()[column], level_m).cast<double>();
  }
};

std::string DistancesPly(const Ground& ground) {
  const Indices columns = EvenSample(
      IndicesWhere(ground.shifts.size(), [](uint32_t) { return true; }), kMostAttachedColumns);
  std::string ply = fmt::format(
      "ply\nformat binary_little_endian 1.0\nelement vertex {}\nproperty double x\n"
      "property double y\nproperty double z\nproperty float scalar_distance\n"
      "property float scalar_level_of_detection\nend_header\n",
      columns.size());
  for (const uint32_t column : columns) {
    const GroundShift& shift = ground.shifts.values()[column];
    const Eigen::Vector3d point_m = ground.SitePointOf(column, true);
    const Eigen::Vector2f values_m =
        shift.cosine * Eigen::Vector2f(shift.rise_m, shift.level_of_detection_m);
    ply.append(reinterpret_cast<const char*>(point_m.data()), sizeof(point_m));
    ply.append(reinterpret_cast<const char*>(values_m.data()), sizeof(values_m));
  }
  return ply;
}

void AddPatch(const Ground& ground, const GroundPatch& patch, std::vector<Change>& changes) {
  const auto side = patch.rose ? &Change::after_points_m : &Change::before_points_m;
  std::set<uint32_t> covered;
  const auto is_elsewhere = [&](const Change& change) {
    std::vector<uint32_t> columns;
    for (const Eigen::Vector3d& point_m : change.*side) {
      const uint32_t column = ground.shifts.index().Find(
          ground.grid.ColumnOf((point_m - ground.origin_m).cast<float>()));
      if (std::ranges::binary_search(patch.columns, column)) columns.push_back(column);
    }
    const bool overlaps =
        3 * columns.size() > (change.*side).size() || 2 * columns.size() > patch.columns.size();
    if (!overlaps || change.kind == ChangeKind::kRecolored || change.volume) return true;
    covered.insert(columns.begin(), columns.end());
    return false;
  };
  const auto first_on_patch = std::stable_partition(changes.begin(), changes.end(), is_elsewhere);
  const std::span<const Change> on_patch(first_on_patch, changes.end());
  if (std::ranges::count(on_patch, ChangeKind::kMoved, &Change::kind) > 0 ||
      (on_patch.size() > 1 && covered.size() > kCoveredShare * patch.columns.size())) {
    return;
  }

  std::vector<Eigen::Vector3d> points_m;
  double confidence = patch.confidence;
  for (const Change& part : on_patch) {
    points_m.insert(points_m.end(), (part.*side).begin(), (part.*side).end());
    confidence = std::max(confidence, part.confidence);
  }
  for (const uint32_t column : patch.columns) {
    if (!covered.contains(column)) points_m.push_back(ground.SitePointOf(column, patch.rose));
  }
  changes.erase(first_on_patch, changes.end());
  Change& change = changes.emplace_back(ChangeFromPoints(
      patch.rose ? ChangeKind::kAdded : ChangeKind::kRemoved, std::move(points_m), confidence));
  change.volume = patch.volume;
  change.details = {{"area_m2", fmt::format("{:.4g}", patch.area_m2)},
                    {"greatest_height_m", fmt::format("{:.3f}", patch.greatest_m)}};
}

}  // namespace

Status AddGroundChanges(const Sides& sides, double min_confidence, ChangeSet& result,
                        const Progress& progress) {
  const GroundGrid before(sides.before);
  REVISIT_ASSIGN(const VoxelGrid<GroundShift> shifts,
                 MeasureGroundShifts(sides, before, GroundGrid(sides.after), progress));
  if (shifts.size() == 0) return {};
  const Ground ground = {sides.before.surface.origin_m, before, shifts};
  for (const GroundPatch& patch : FindGroundPatches(shifts, min_confidence))
    AddPatch(ground, patch, result.changes);
  result.attachments["distances.ply"] = DistancesPly(ground);
  return {};
}

}  // namespace revisit::sightline
