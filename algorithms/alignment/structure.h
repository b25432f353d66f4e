#pragma once

#include <vector>

#include "algorithms/geometry/plane_map.h"

namespace revisit {

// A surface, parted into structure and objects. Structure is what is flat and large, as walls,
// floors and tables are. It seldom changes, so it is what a pose is judged by.
class PartedSurface {
 public:
  // `range_m` is the sensor's typical range, which sets how large structure is.
  PartedSurface(PlaneMap map, float range_m);

  const PlaneMap& map() const { return map_; }

  // `plane` is one of map()'s.
  bool IsStructure(const LocalPlane& plane) const {
    return is_structure_[&plane - map_.planes().data()];
  }

 private:
  PlaneMap map_;
  std::vector<bool> is_structure_;
};

// Nothing that is narrower than this many typical ranges is structure.
inline constexpr float kStructureRanges = 0.6f;

}  // namespace revisit
