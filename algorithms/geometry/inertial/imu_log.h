#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "algorithms/model/scan.h"

// Stretches of an IMU's readings, which are in the order of time.
namespace revisit {

// The time from one stamp to another, whatever their size.
inline double SecondsBetween(int64_t from_ns, int64_t to_ns) {
  return 1e-9 * static_cast<double>(static_cast<long double>(to_ns) - from_ns);
}

// Those after `from_ns`, up to and including `to_ns`.
std::span<const ImuReading> ReadingsAfter(std::span<const ImuReading> log, int64_t from_ns,
                                          int64_t to_ns);

// Readings from exactly `from_ns` to exactly `to_ns`, or none if there is a gap on the way.
std::vector<ImuReading> UnbrokenReadings(std::span<const ImuReading> log, int64_t from_ns,
                                         int64_t to_ns);

// A stretch of a session, in seconds from its first scan.
struct TimeSpan {
  double from_s = 0;
  double to_s = 0;
};

// As in "from 1.20 s to 3.45 s, from 7.00 s to 7.50 s and 3 more times".
std::string DescribeSpans(std::span<const TimeSpan> spans);

// A warning if the readings of a session from `from_ns` to `to_ns` have gaps.
std::optional<std::string> DescribeImuGaps(std::span<const ImuReading> log, int64_t from_ns,
                                           int64_t to_ns);

}  // namespace revisit
