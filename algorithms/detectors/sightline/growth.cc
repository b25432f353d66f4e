#include "algorithms/detectors/sightline/growth.h"

#include <queue>

#include "algorithms/detectors/sightline/floor_levels.h"
#include "algorithms/geometry/plane_map.h"

namespace revisit::sightline {
namespace {

constexpr float kStepCells = 2.2f;
constexpr float kPlaneCells = 3;
constexpr float kLevelCosine = 0.9f;

// The surfaces around the examined surfels that are no part of any object.
class Background {
 public:
  Background(const Side& own, const Side& other, const Evidence& evidence)
      : own_(own), planes_(Gather(own, other, evidence)) {}

  // Whether the surfel lies in a plane that the other session has beside it.
  bool Holds(uint32_t surfel) const {
    const LocalPlane* plane = planes_.Near(own_.PointM(surfel));
    return plane != nullptr && plane->flatness > 0.3f &&
           std::abs(plane->SignedDistanceM(own_.PointM(surfel))) < own_.LevelOfDetectionM(surfel);
  }

 private:
  static MomentGrid Gather(const Side& own, const Side& other, const Evidence& evidence) {
    MomentGrid grid(kPlaneCells * own.scale.cell_m);
    VoxelGrid<uint8_t> near(3 * grid.voxel_m());
    for (const uint32_t surfel : evidence.examined) {
      for (int corner = 0; corner < 8; ++corner) {
        const Eigen::Array3f sign(corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, corner & 4 ? 1 : -1);
        near[near.VoxelAt(own.PointM(surfel).array() + sign * near.voxel_m() / 2)];
      }
    }
    for (uint32_t surfel = 0; surfel < other.surface.points_m.size(); ++surfel) {
      if (near.Find(near.VoxelAt(other.PointM(surfel)))) grid.Add(other.PointM(surfel), 1);
    }
    return grid;
  }

  const Side& own_;
  PlaneMap planes_;
};

// How far a core may grow, and below what height level surface is what it stands on.
struct Limits {
  float reach_m;
  float base_m;
};

Limits LimitsOf(const Side& own, const Indices& core) {
  float base_m = INFINITY;
  for (const uint32_t surfel : core)
    base_m = std::min(base_m, own.scale.up.dot(own.PointM(surfel)));
  const float width_m = std::sqrt(static_cast<float>(core.size())) * own.surface.cell_m;
  return {.reach_m = 2 * own.scale.cell_m + 0.7f * width_m, .base_m = base_m};
}

// A surfel that a core has reached, with the distance that it may still go from there.
struct Front {
  float left_m;
  uint32_t member;
  uint32_t core;

  auto operator<=>(const Front&) const = default;
};

}  // namespace

std::vector<Object> GrowObjects(const Side& own, const Side& other, const Evidence& evidence,
                                const std::vector<Indices>& cores) {
  const Background background(own, other, evidence);
  Indices open = evidence.examined;
  std::erase_if(open, [&](uint32_t surfel) {
    const Fate fate = evidence.fates[surfel];
    return fate == Fate::kPassingBy || (fate != Fate::kContradicted && background.Holds(surfel));
  });
  // The other session may lack a wide piece of the floor, as where it was wet.
  const Indices floor = LevelWithSharedFloor(own, evidence.fates, open);
  const std::vector<Eigen::Vector3f> points_m = Select(own.surface.points_m, open);
  const float step_m = kStepCells * own.scale.cell_m;
  const PointIndex index(points_m, step_m);
  MomentGrid grid(kPlaneCells / 2 * own.scale.cell_m);
  for (const Eigen::Vector3f& point_m : points_m) grid.Add(point_m, 1);
  const PlaneMap shapes(grid);
  const auto is_level = [&](uint32_t member) {
    const LocalPlane& plane = *shapes.Near(points_m[member]);
    return plane.flatness > 0.3f && std::abs(plane.normal.dot(own.scale.up)) > kLevelCosine;
  };

  std::vector<Limits> limits;
  std::priority_queue<Front> fronts;
  for (uint32_t core = 0; core < cores.size(); ++core) {
    limits.push_back(LimitsOf(own, cores[core]));
    for (const uint32_t surfel : cores[core]) {
      const auto member = std::ranges::lower_bound(open, surfel) - open.begin();
      fronts.push({limits[core].reach_m, static_cast<uint32_t>(member), core});
    }
  }

  constexpr uint32_t kUnowned = UINT32_MAX;
  Indices owner(open.size(), kUnowned);
  std::vector<float> best_left_m(open.size(), 0);
  DisjointSets joined(cores.size());
  for (; !fronts.empty();) {
    const Front front = fronts.top();
    fronts.pop();
    if (owner[front.member] != kUnowned) {
      joined.Join(owner[front.member], front.core);
      continue;
    }
    owner[front.member] = front.core;
    index.ForEachWithin(points_m[front.member], step_m, [&](uint32_t next, float squared_m2) {
      if (owner[next] != kUnowned) return joined.Join(owner[next], front.core);
      const float left_m = front.left_m - std::sqrt(squared_m2);
      if (left_m <= best_left_m[next]) return;
      const float height_m = own.scale.up.dot(points_m[next]) - limits[front.core].base_m;
      if (height_m < 0 && is_level(next)) return;
      if (height_m < step_m && std::ranges::binary_search(floor, open[next])) return;
      best_left_m[next] = left_m;
      fronts.push({left_m, next, front.core});
    });
  }

  std::vector<Object> objects(cores.size());
  for (uint32_t member = 0; member < open.size(); ++member) {
    if (owner[member] == kUnowned) continue;
    Object& object = objects[joined.Root(owner[member])];
    object.surfels.push_back(open[member]);
    if (evidence.fates[open[member]] == Fate::kContradicted) object.core.push_back(open[member]);
  }
  std::erase_if(objects, [](const Object& object) { return object.surfels.empty(); });
  return objects;
}

}  // namespace revisit::sightline
