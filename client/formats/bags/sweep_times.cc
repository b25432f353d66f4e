#include "client/formats/bags/sweep_times.h"

#include <algorithm>
#include <cmath>

namespace revisit::formats {

std::optional<SweepClock> FindSweepClock(const Sweep& sweep, int64_t stamp_ns, int64_t period_ns) {
  constexpr double kLongestSweepS = 1.1, kLongestPeriods = 20;
  constexpr std::pair<double, const char*> kUnits[] = {
      {1, "seconds"}, {1e-3, "milliseconds"}, {1e-6, "microseconds"}, {1e-9, "nanoseconds"}};
  double first = INFINITY, last = -INFINITY;
  for (size_t i = 0; i < sweep.times.size(); ++i) {
    if (sweep.file.points[i].isZero(0)) continue;  // A ray with no return may have no time.
    if (!std::isfinite(sweep.times[i])) return std::nullopt;
    first = std::min(first, sweep.times[i]);
    last = std::max(last, sweep.times[i]);
  }
  if (first > last) return std::nullopt;
  const double longest_s =
      period_ns > 0
          ? std::min(kLongestSweepS, kLongestPeriods * 1e-9 * static_cast<double>(period_ns))
          : kLongestSweepS;

  // The units are a thousand apart, so the coarsest in which the times span one sweep is right.
  for (const auto& [unit_s, unit] : kUnits) {
    if ((last - first) * unit_s >= longest_s) continue;
    const double stamp = 1e-9 * static_cast<double>(stamp_ns) / unit_s;
    for (const auto& [origin, start] : {std::pair{0.0, " from the stamp"}, {stamp, " from 1970"}}) {
      if (std::max(last - origin, origin - first) * unit_s < kLongestSweepS)
        return SweepClock{unit_s, origin, std::string(unit) + start};
    }
    if (last > first) {
      return SweepClock{
          unit_s, first,
          std::string(unit) + " on the lidar's own clock, with the first at the stamp"};
    }
  }
  return std::nullopt;
}

}  // namespace revisit::formats
