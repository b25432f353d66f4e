#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>

// The exact walk of a ray through a grid, after Amanatides and Woo. It counts in whole numbers,
// so no rounding can keep a walk from ending.
namespace revisit {

// A voxel as one number, so that a step is one addition: 21 bits for each of x, y and z.
using PackedVoxel = uint64_t;
inline constexpr int kPackedBits = 21;
inline constexpr int kPackedReach = 1 << (kPackedBits - 1);  // Coordinates stay below this size.

inline PackedVoxel Pack(const Eigen::Vector3i& voxel) {
  const Eigen::Array<uint64_t, 3, 1> biased = (voxel.array() + kPackedReach).cast<uint64_t>();
  return biased.x() | biased.y() << kPackedBits | biased.z() << 2 * kPackedBits;
}

inline Eigen::Vector3i Unpack(PackedVoxel voxel) {
  const auto part = [&](int axis) {
    return static_cast<int>(voxel >> axis * kPackedBits & (2 * kPackedReach - 1)) - kPackedReach;
  };
  return {part(0), part(1), part(2)};
}

// Distances along a ray are counted in ticks, of which a voxel's side has this many.
inline constexpr int64_t kTicksPerVoxel = int64_t{1} << 28;

// A border this near the end is not crossed, so that a ray that ends on one stops there.
inline constexpr int64_t kRoundingTicks = 128;

// A ray at the start of its walk.
struct RayWalk {
  struct Axis {
    int64_t next;  // When the ray next crosses a border of this axis.
    int64_t period;
    PackedVoxel step;
  };
  std::array<Axis, 3> axes;
  int64_t end;
  PackedVoxel voxel;
};

// The ends are in voxels: voxel (0, 0, 0) spans 0 to 1. A ray of no length, or with an end that is
// not finite or out of reach, has no walk.
inline std::optional<RayWalk> StartWalk(const Eigen::Vector3f& from, const Eigen::Vector3f& to) {
  constexpr float kReach = kPackedReach - 2;
  constexpr double kNever = 0x1p60;
  if (!(from.array().abs() < kReach && to.array().abs() < kReach).all()) return std::nullopt;
  const Eigen::Vector3d span = to.cast<double>() - from.cast<double>();
  const double length_ticks = span.norm() * kTicksPerVoxel;
  if (length_ticks < 1) return std::nullopt;

  const Eigen::Vector3f corner = from.array().floor();
  const auto axis = [&](int i) -> RayWalk::Axis {
    if (span[i] == 0) return {static_cast<int64_t>(kNever), 0, 0};
    const double period = length_ticks / std::abs(span[i]);
    const double inside = static_cast<double>(from[i]) - corner[i];
    const PackedVoxel step = PackedVoxel{1} << i * kPackedBits;
    return {static_cast<int64_t>(std::min(period * (span[i] > 0 ? 1 - inside : inside), kNever)),
            static_cast<int64_t>(std::min(period + 0.5, kNever)), span[i] > 0 ? step : -step};
  };
  return RayWalk{
      {axis(0), axis(1), axis(2)}, static_cast<int64_t>(length_ticks), Pack(corner.cast<int>())};
}

// Calls visit(voxel, enter_ticks, leave_ticks) for each voxel that the segment runs through, in
// order. A ray along a border belongs to the voxels above it, and one that is only touched is
// skipped.
template <typename Visitor>
void TraverseRay(const Eigen::Vector3f& from, const Eigen::Vector3f& to, Visitor visit) {
  std::optional<RayWalk> walk = StartWalk(from, to);
  for (int64_t enter = 0; walk;) {
    const int64_t leave = std::ranges::min(walk->axes, {}, &RayWalk::Axis::next).next;
    if (leave >= walk->end - kRoundingTicks) return visit(walk->voxel, enter, walk->end);
    if (leave > enter) visit(walk->voxel, enter, leave);
    for (RayWalk::Axis& axis : walk->axes) {
      if (axis.next != leave) continue;
      axis.next += axis.period;
      walk->voxel += axis.step;
    }
    enter = leave;
  }
}

// Takes some steps of some rays: each one's voxel, and the length that the ray has in it.
using StepSink = std::function<void(std::span<const PackedVoxel>, const uint64_t* lengths)>;

// The same steps for many rays at once, in SIMD lanes and in no useful order. It is quickest if
// neighbours in `walks` are about equally long. Lengths are in 1 / `units_per_voxel`, rounded so
// that a ray's sum to its own. Each walk's voxel becomes the one that it ends in.
void TraverseRays(std::span<RayWalk> walks, int units_per_voxel, const StepSink& sink);

}  // namespace revisit
