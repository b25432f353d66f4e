#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstdint>

// The exact walk of a ray through a grid, after Amanatides and Woo. It runs on integers, so a step
// has no branch to mispredict and no rounding can keep a walk from ending.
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

// Calls visit(voxel, enter_ticks, leave_ticks) for each voxel that the segment runs through, in
// order, and returns whether there was any. The ends are in voxels: voxel (0, 0, 0) spans 0 to 1.
// A ray along a border belongs to the voxels above it, and a voxel that is only touched is skipped.
// A ray of no length, or with an end that is not finite or out of reach, visits nothing.
template <typename Visitor>
bool TraverseRay(const Eigen::Vector3f& from, const Eigen::Vector3f& to, Visitor visit) {
  constexpr int64_t kRoundingTicks = 128;  // So that a ray that ends on a border does not cross it.
  constexpr float kReach = kPackedReach - 2;
  if (!(from.array().abs() < kReach && to.array().abs() < kReach).all()) return false;
  const Eigen::Vector3d span = to.cast<double>() - from.cast<double>();
  const double length_ticks = span.norm() * kTicksPerVoxel;
  const auto end = static_cast<int64_t>(length_ticks);
  if (end == 0) return false;

  struct Axis {
    int64_t next;  // When the ray next crosses a border of this axis.
    int64_t period;
    PackedVoxel step;
  };
  const Eigen::Vector3f corner = from.array().floor();
  const auto axis = [&](int i) -> Axis {
    constexpr double kNever = 0x1p60;
    if (span[i] == 0) return {static_cast<int64_t>(kNever), 0, 0};
    const double period = length_ticks / std::abs(span[i]);
    const double inside = static_cast<double>(from[i]) - corner[i];
    const PackedVoxel step = PackedVoxel{1} << i * kPackedBits;
    return {static_cast<int64_t>(std::min(period * (span[i] > 0 ? 1 - inside : inside), kNever)),
            static_cast<int64_t>(std::min(period + 0.5, kNever)), span[i] > 0 ? step : -step};
  };
  Axis x = axis(0), y = axis(1), z = axis(2);

  PackedVoxel voxel = Pack(corner.cast<int>());
  for (int64_t enter = 0;;) {
    const int64_t leave = std::min({x.next, y.next, z.next});
    if (leave >= end - kRoundingTicks) {
      visit(voxel, enter, end);
      return true;
    }
    if (leave > enter) [[likely]]
      visit(voxel, enter, leave);
    const auto cross_if_due = [&](Axis& one) {
      const int64_t due = -static_cast<int64_t>(one.next == leave);
      one.next += one.period & due;
      voxel += one.step & due;
    };
    cross_if_due(x);
    cross_if_due(y);
    cross_if_due(z);
    enter = leave;
  }
}

}  // namespace revisit
