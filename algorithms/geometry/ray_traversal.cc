#include "algorithms/geometry/ray_traversal.h"

#include <utility>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "algorithms/geometry/ray_traversal.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace revisit::HWY_NAMESPACE {  // NOLINT(readability-identifier-naming)

namespace hn = hwy::HWY_NAMESPACE;
constexpr size_t kMostLanes = 8;
constexpr size_t kBufferedSteps = 1024;

// Doubles hold the ticks of any ray exactly, and every instruction set can compare them.
using TickTag = hn::CappedTag<double, kMostLanes>;
using WordTag = hn::RebindToUnsigned<TickTag>;
using Ticks = hn::Vec<TickTag>;
using Words = hn::Vec<WordTag>;

struct StepBuffer {
  PackedVoxel voxels[kBufferedSteps + kMostLanes];
  uint64_t lengths[kBufferedSteps + kMostLanes];
  size_t size = 0;
};

// One field of each walk, and 0 in the lanes that have none.
template <typename Tag, typename Field>
HWY_INLINE hn::Vec<Tag> LanesOf(Tag tag, std::span<const RayWalk> walks, Field field) {
  hn::TFromD<Tag> lanes[kMostLanes] = {};
  for (size_t i = 0; i < walks.size(); ++i) lanes[i] = field(walks[i]);
  return hn::LoadU(tag, lanes);
}

HWY_INLINE void WalkTogether(std::span<RayWalk> walks, double units_per_tick, StepBuffer& steps,
                             const StepSink& sink) {
  const TickTag ticks;
  const WordTag words;
  const auto next_of = [&](int i) HWY_ATTR {
    return LanesOf(ticks, walks, [i](const RayWalk& w) { return w.axes[i].next; });
  };
  const auto period_of = [&](int i) HWY_ATTR {
    return LanesOf(ticks, walks, [i](const RayWalk& w) { return w.axes[i].period; });
  };
  const auto step_of = [&](int i) HWY_ATTR {
    return LanesOf(words, walks, [i](const RayWalk& w) { return w.axes[i].step; });
  };
  Ticks next_x = next_of(0), next_y = next_of(1), next_z = next_of(2);
  const Ticks period_x = period_of(0), period_y = period_of(1), period_z = period_of(2);
  const Words step_x = step_of(0), step_y = step_of(1), step_z = step_of(2);
  const Ticks end = LanesOf(ticks, walks, [](const RayWalk& w) { return w.end; });
  const Ticks near_end = hn::Sub(end, hn::Set(ticks, kRoundingTicks));
  Words voxel = LanesOf(words, walks, [](const RayWalk& w) { return w.voxel; });
  // Adding 2^52 leaves a rounded number in a double's low bits.
  const auto units = [&](Ticks at) HWY_ATTR {
    return hn::BitCast(words,
                       hn::MulAdd(at, hn::Set(ticks, units_per_tick), hn::Set(ticks, 0x1p52)));
  };

  size_t size = steps.size;
  for (Ticks enter = hn::Zero(ticks);;) {
    const Ticks border = hn::Min(hn::Min(next_x, next_y), next_z);
    const auto goes_on = hn::Lt(border, near_end);
    const Ticks leave = hn::IfThenElse(goes_on, border, end);
    const auto inside = hn::RebindMask(words, hn::Gt(leave, enter));
    hn::StoreU(voxel, words, steps.voxels + size);
    hn::StoreU(hn::Sub(units(leave), units(enter)), words, steps.lengths + size);
    if (hn::AllTrue(words, inside)) {
      size += hn::Lanes(words);
    } else {  // Highway 1.0's Compress() is slower than this.
      uint64_t kept[kMostLanes];
      hn::StoreU(hn::VecFromMask(words, inside), words, kept);
      for (size_t lane = 0, first = size; lane < hn::Lanes(words); ++lane) {
        steps.voxels[size] = steps.voxels[first + lane];
        steps.lengths[size] = steps.lengths[first + lane];
        size += kept[lane] & 1;
      }
    }
    if (size >= kBufferedSteps) sink({steps.voxels, std::exchange(size, 0)}, steps.lengths);
    if (hn::AllFalse(ticks, goes_on)) break;

    const auto cross_if_due = [&](Ticks& next, Ticks period, Words step) HWY_ATTR {
      const auto due = hn::And(goes_on, hn::Eq(next, border));
      next = hn::IfThenElse(due, hn::Add(next, period), next);
      voxel = hn::Add(voxel, hn::IfThenElseZero(hn::RebindMask(words, due), step));
    };
    cross_if_due(next_x, period_x, step_x);
    cross_if_due(next_y, period_y, step_y);
    cross_if_due(next_z, period_z, step_z);
    enter = leave;
  }
  steps.size = size;
  PackedVoxel lasts[kMostLanes];
  hn::StoreU(voxel, words, lasts);
  for (size_t i = 0; i < walks.size(); ++i) walks[i].voxel = lasts[i];
}

void TraverseRaysInLanes(std::span<RayWalk> walks, int units_per_voxel, const StepSink& sink) {
  const size_t lanes = hn::Lanes(TickTag());
  StepBuffer steps;
  for (size_t first = 0; first < walks.size(); first += lanes) {
    WalkTogether(walks.subspan(first, std::min(lanes, walks.size() - first)),
                 1.0 * units_per_voxel / kTicksPerVoxel, steps, sink);
  }
  sink({steps.voxels, steps.size}, steps.lengths);
}

}  // namespace revisit::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace revisit {

HWY_EXPORT(TraverseRaysInLanes);

void TraverseRays(std::span<RayWalk> walks, int units_per_voxel, const StepSink& sink) {
  HWY_DYNAMIC_DISPATCH(TraverseRaysInLanes)(walks, units_per_voxel, sink);
}

}  // namespace revisit
#endif
