#include "algorithms/layers/tsdf/block_kernel.h"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "algorithms/layers/tsdf/block_kernel.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "algorithms/layers/views/azimuth_lanes.h"

HWY_BEFORE_NAMESPACE();
namespace revisit::tsdf::HWY_NAMESPACE {  // NOLINT(readability-identifier-naming)

namespace hn = hwy::HWY_NAMESPACE;
using FloatTag = hn::CappedTag<float, 16>;
using IntTag = hn::RebindToSigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Ints = hn::Vec<IntTag>;

HWY_INLINE Floats All(float value) { return hn::Set(FloatTag(), value); }

HWY_INLINE Floats LowBits(Ints bits, int mask) {
  return hn::ConvertTo(FloatTag(), hn::And(bits, hn::Set(IntTag(), mask)));
}

HWY_INLINE void AddTo(float* sums, Floats values) {
  hn::Store(hn::Add(hn::Load(FloatTag(), sums), values), FloatTag(), sums);
}

HWY_INLINE void Paint(Ints packed, Floats weight, int first, BlockSums::Colours& sums) {
  AddTo(&sums.colour[0][first], hn::Mul(weight, LowBits(packed, 255)));
  AddTo(&sums.colour[1][first], hn::Mul(weight, LowBits(hn::ShiftRight<8>(packed), 255)));
  AddTo(&sums.colour[2][first], hn::Mul(weight, LowBits(hn::ShiftRight<16>(packed), 255)));
  AddTo(&sums.weight[first], weight);
}

template <bool kSpherical>
void IntegrateLanes(const BlockView view, BlockSums& sums) {
  const RangeImage& image = view.image;
  const FloatTag floats;
  const IntTag ints;
  const Floats zero = All(0), one = All(1);
  const Floats width = All(image.range_m.width), height = All(image.range_m.height);
  const Floats per_truncation = All(1 / view.truncation_m);
  const Ints lanes = hn::Iota(ints, 0);

  for (int first = 0; first < kBlockVoxels; first += static_cast<int>(hn::Lanes(floats))) {
    const Ints offset = hn::Add(lanes, hn::Set(ints, first));
    const Floats i = LowBits(offset, 7);
    const Floats j = LowBits(hn::ShiftRight<3>(offset), 7);
    const Floats k = LowBits(hn::ShiftRight<6>(offset), 7);
    const auto coordinate = [&](int axis) HWY_ATTR {
      const Floats row = hn::MulAdd(k, All(view.steps_m(axis, 2)), All(view.first_m[axis]));
      return hn::MulAdd(i, All(view.steps_m(axis, 0)),
                        hn::MulAdd(j, All(view.steps_m(axis, 1)), row));
    };
    const Floats x = coordinate(0), y = coordinate(1), z = coordinate(2);

    const Floats range =
        kSpherical ? hn::Sqrt(hn::MulAdd(x, x, hn::MulAdd(y, y, hn::Mul(z, z)))) : z;
    const Floats per_range = hn::Div(one, range);
    const Floats u =
        hn::MulAdd(kSpherical ? revisit::HWY_NAMESPACE::AzimuthLanes(x, y) : hn::Mul(x, per_range),
                   All(image.scale_px.x()), All(image.offset_px.x()));
    const Floats v = hn::MulAdd(hn::Mul(kSpherical ? z : y, per_range), All(image.scale_px.y()),
                                All(image.offset_px.y()));
    const auto in_view = hn::And(hn::And(hn::Gt(range, zero), hn::Le(range, All(image.farthest_m))),
                                 hn::And(hn::And(hn::Ge(u, zero), hn::Lt(u, width)),
                                         hn::And(hn::Ge(v, zero), hn::Lt(v, height))));
    if (hn::AllFalse(floats, in_view)) continue;
    const Ints pixel = hn::Add(hn::Mul(hn::ConvertTo(ints, hn::IfThenElseZero(in_view, v)),
                                       hn::Set(ints, image.range_m.width)),
                               hn::ConvertTo(ints, hn::IfThenElseZero(in_view, u)));

    const Floats reading = hn::GatherIndex(floats, image.range_m.pixels.data(), pixel);
    const Floats distance = hn::Min(hn::Mul(hn::Sub(reading, range), per_truncation), one);
    const auto seen = hn::And(in_view, hn::And(hn::Gt(reading, zero), hn::Ge(distance, All(-1))));
    if (hn::AllFalse(floats, seen)) continue;
    BlockSums::Distances& distances = Made(sums.distances);
    AddTo(&distances.distance[first], hn::IfThenElseZero(seen, distance));
    AddTo(&distances.weight[first], hn::IfThenElseZero(seen, one));

    const auto near = hn::And(seen, hn::Lt(distance, one));
    if (hn::AllFalse(floats, near)) continue;
    const auto ended = hn::Lt(hn::Abs(distance), hn::Mul(All(view.ending_m), per_truncation));
    AddTo(&Made(sums.endings).ended[first], hn::IfThenElseZero(hn::And(near, ended), one));
    if (image.colour.pixels.empty()) continue;
    Paint(hn::GatherIndex(ints, image.colour.pixels.data(), pixel),
          hn::IfThenElseZero(near, hn::Sub(one, hn::Abs(distance))), first, Made(sums.colours));
  }
}

void IntegrateBlockInLanes(const BlockView& view, BlockSums& sums) {
  view.image.spherical ? IntegrateLanes<true>(view, sums) : IntegrateLanes<false>(view, sums);
}

}  // namespace revisit::tsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace revisit::tsdf {

HWY_EXPORT(IntegrateBlockInLanes);

void IntegrateBlock(const BlockView& view, BlockSums& sums) {
  HWY_DYNAMIC_DISPATCH(IntegrateBlockInLanes)(view, sums);
}

}  // namespace revisit::tsdf
#endif
