#include "algorithms/simulation/ray_caster.h"

#include <algorithm>

namespace revisit::simulation {
namespace {

Eigen::Array4f Lanes(const Eigen::Vector3f& v) { return {v.x(), v.y(), v.z(), v.z()}; }

Eigen::AlignedBox3f BoundsOf(std::span<const Solid> solids) {
  Eigen::AlignedBox3f box;
  for (const Solid& solid : solids) box.extend(solid.bounds_m());
  return box;
}

float HalfArea(const Eigen::AlignedBox3f& box) {
  const Eigen::Vector3f size = box.sizes();
  return size.x() * size.y() + size.y() * size.z() + size.z() * size.x();
}

// Sorts the solids along the axis where the surface area heuristic is least, and returns how many
// go to the first child.
size_t SplitByArea(std::span<Solid> solids) {
  const auto sort_along = [&](int axis) {
    std::ranges::stable_sort(solids, {}, [&](auto& s) { return s.bounds_m().center()[axis]; });
  };
  std::tuple<float, int, size_t> best{kNoHit, 0, solids.size() / 2};  // Cost, axis and count.
  std::vector<float> tail_costs(solids.size());
  for (int axis = 0; axis < 3; ++axis) {
    sort_along(axis);
    Eigen::AlignedBox3f head, tail;
    for (size_t i = solids.size() - 1; i > 0; --i) {
      tail_costs[i] = HalfArea(tail.extend(solids[i].bounds_m())) * (solids.size() - i);
    }
    for (size_t i = 1; i < solids.size(); ++i) {
      const float cost = HalfArea(head.extend(solids[i - 1].bounds_m())) * i + tail_costs[i];
      best = std::min(best, {cost, axis, i});
    }
  }
  sort_along(std::get<1>(best));
  return std::get<2>(best);
}

}  // namespace

RayCaster::RayCaster(std::span<const Object> objects, const Eigen::Vector3f& origin_m)
    : origin_m_(origin_m) {
  for (int i = 0; i < std::ssize(objects); ++i) {
    for (const Part& part : objects[i].parts)
      solids_.emplace_back(part, objects[i].T_world_object, i);
  }
  if (!solids_.empty()) Build(solids_);
}

void RayCaster::Build(std::span<Solid> solids) {
  constexpr float kSlackM = 1e-4F;  // So that rounding never hides a solid's face.
  const Eigen::AlignedBox3f box = BoundsOf(solids);
  const size_t index = nodes_.size();
  nodes_.push_back(
      {Lanes(box.min() - origin_m_) - kSlackM, Lanes(box.max() - origin_m_) + kSlackM});
  if (solids.size() == 1) {
    nodes_[index].solid = static_cast<int>(solids.data() - solids_.data());
  } else {
    const size_t count = SplitByArea(solids);
    std::span<Solid> near = solids.first(count), far = solids.subspan(count);
    if (BoundsOf(far).exteriorDistance(origin_m_) < BoundsOf(near).exteriorDistance(origin_m_)) {
      std::swap(near, far);
    }
    Build(near);
    Build(far);
  }
  nodes_[index].skip = static_cast<int>(nodes_.size());
}

Hit RayCaster::Cast(const Eigen::Vector3f& direction) const {
  const Eigen::Array4f inverse = Lanes(direction).inverse();
  Hit hit;
  for (int index = 0; index < std::ssize(nodes_);) {
    const Node& node = nodes_[index];
    const Eigen::Array4f a = node.low_m * inverse, b = node.high_m * inverse;
    if (std::max(a.min(b).maxCoeff(), 0.0F) > std::min(a.max(b).minCoeff(), hit.range_m)) {
      index = node.skip;
      continue;
    }
    ++index;
    if (node.solid < 0) continue;
    const float range_m = solids_[node.solid].Enter(origin_m_, direction);
    if (range_m < hit.range_m) hit = {&solids_[node.solid], range_m};
  }
  return hit;
}

}  // namespace revisit::simulation
