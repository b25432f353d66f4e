#include "algorithms/layers/views/sweep_bins.h"

#include <algorithm>
#include <array>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "algorithms/layers/views/sweep_bins.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "algorithms/layers/views/azimuth_lanes.h"

HWY_BEFORE_NAMESPACE();
namespace revisit::HWY_NAMESPACE {  // NOLINT(readability-identifier-naming)

namespace hn = hwy::HWY_NAMESPACE;

void BinSweepInLanes(std::span<const Eigen::Vector3f> points_m, const SweepGrid& grid,
                     SweepBins& bins) {
  constexpr size_t kMostLanes = 16;
  const hn::CappedTag<float, kMostLanes> floats;
  const hn::RebindToSigned<decltype(floats)> ints;
  const size_t lanes = hn::Lanes(floats);
  const auto all = [&](float value) HWY_ATTR { return hn::Set(floats, value); };
  for (auto* values : {&bins.columns, &bins.rows, &bins.steps})
    values->resize(points_m.size() + lanes);

  auto low_x = all(0), low_y = all(0), low_z = all(0), low_row = all(0);
  auto high_x = all(0), high_y = all(0), high_z = all(0), high_row = all(0);
  std::array<Eigen::Vector3f, kMostLanes> last_m;
  for (size_t first = 0; first < points_m.size(); first += lanes) {
    const Eigen::Vector3f* from_m = &points_m[first];
    if (first + lanes > points_m.size()) {
      last_m.fill(points_m.back());
      std::ranges::copy(points_m.subspan(first), last_m.begin());
      from_m = last_m.data();
    }
    auto x = all(0), y = all(0), z = all(0);
    hn::LoadInterleaved3(floats, from_m->data(), x, y, z);
    const auto range = hn::Sqrt(hn::MulAdd(x, x, hn::MulAdd(y, y, hn::Mul(z, z))));
    const auto column =
        hn::Min(hn::Mul(AzimuthLanes(x, y), all(grid.columns)), all(grid.columns - 1));
    const auto row = hn::Floor(hn::MulAdd(hn::Div(z, range), all(grid.bins_per_rad), all(0.5f)));
    const auto steps =
        hn::Min(hn::MulAdd(range, all(1 / grid.step_m), all(0.5f)), all(SweepGrid::kNoReturn - 1));
    hn::StoreU(hn::ConvertTo(ints, column), ints, &bins.columns[first]);
    hn::StoreU(hn::ConvertTo(ints, row), ints, &bins.rows[first]);
    hn::StoreU(hn::ConvertTo(ints, steps), ints, &bins.steps[first]);
    low_x = hn::Min(low_x, x), high_x = hn::Max(high_x, x);
    low_y = hn::Min(low_y, y), high_y = hn::Max(high_y, y);
    low_z = hn::Min(low_z, z), high_z = hn::Max(high_z, z);
    low_row = hn::Min(low_row, row), high_row = hn::Max(high_row, row);
  }

  for (auto* values : {&bins.columns, &bins.rows, &bins.steps}) values->resize(points_m.size());
  const auto least = [&](auto of) HWY_ATTR { return hn::GetLane(hn::MinOfLanes(floats, of)); };
  const auto most = [&](auto of) HWY_ATTR { return hn::GetLane(hn::MaxOfLanes(floats, of)); };
  bins.lowest_row = static_cast<int>(least(low_row));
  bins.highest_row = static_cast<int>(most(high_row));
  bins.bounds = {Eigen::Vector3f(least(low_x), least(low_y), least(low_z)),
                 Eigen::Vector3f(most(high_x), most(high_y), most(high_z))};
}

}  // namespace revisit::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace revisit {

HWY_EXPORT(BinSweepInLanes);

SweepBins BinSweep(std::span<const Eigen::Vector3f> points_m, const SweepGrid& grid) {
  SweepBins bins;
  HWY_DYNAMIC_DISPATCH(BinSweepInLanes)(points_m, grid, bins);
  return bins;
}

}  // namespace revisit
#endif
