#include "algorithms/alignment/structure.h"

#include "algorithms/geometry/clusters.h"

namespace revisit {
namespace {

constexpr float kLeastStructureFlatness = 0.6f;
constexpr float kSamePlaneCosine = 0.96f;

}  // namespace

PartedSurface::PartedSurface(PlaneMap map, float range_m)
    : map_(std::move(map)), is_structure_(map_.planes().size()) {
  const std::vector<LocalPlane>& planes = map_.planes();
  const float voxel_m = map_.voxel_m();
  DisjointSets regions(planes.size());
  for (uint32_t number = 0; number < planes.size(); ++number) {
    const LocalPlane& plane = planes[number];
    if (plane.flatness < kLeastStructureFlatness) continue;
    const Eigen::Vector3f across = plane.normal.unitOrthogonal();
    for (const Eigen::Vector3f& way : {across, plane.normal.cross(across)}) {
      for (const float step_m : {-voxel_m, voxel_m}) {
        const LocalPlane* next = map_.Near(plane.point_m + step_m * way);
        if (next != nullptr && next->flatness >= kLeastStructureFlatness &&
            std::abs(next->normal.dot(plane.normal)) > kSamePlaneCosine) {
          regions.Join(number, next - planes.data());
        }
      }
    }
  }

  std::vector<Eigen::AlignedBox3f> boxes(planes.size());
  for (uint32_t number = 0; number < planes.size(); ++number)
    boxes[regions.Root(number)].extend(planes[number].point_m);
  for (uint32_t number = 0; number < planes.size(); ++number) {
    is_structure_[number] =
        boxes[regions.Root(number)].diagonal().norm() >= kStructureRanges * range_m;
  }
}

}  // namespace revisit
