#pragma once

#include <optional>
#include <string>

#include "client/formats/bags/messages.h"

namespace revisit::formats {

// How the times of a sweep's points are to be read.
struct SweepClock {
  double unit_s = 1;
  double origin = 0;  // The time, in the sweep's own unit, of its header's stamp.
  std::string words;  // The two, for a person.

  double DelayS(double time) const { return (time - origin) * unit_s; }
};

// Drivers write any unit from seconds to nanoseconds, counted from the stamp, from 1970 or from
// when the lidar was switched on. Nothing if the points have no times, or none of those makes a
// sweep that fits the topic's period, which is 0 if it is not known.
std::optional<SweepClock> FindSweepClock(const Sweep& sweep, int64_t stamp_ns, int64_t period_ns);

}  // namespace revisit::formats
