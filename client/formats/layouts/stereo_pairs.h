#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "algorithms/geometry/inertial/imu_log.h"
#include "algorithms/model/scan.h"

// What all readers of stereo cameras share.
namespace revisit::formats {

inline constexpr int64_t kMostStereoLagNs = 2'000'000;  // Between a pair's two images.

// The readings that travel with headers[index]: those since its sensor's previous pair.
inline std::vector<ImuReading> ReadingsOfPair(std::span<const ImuReading> log,
                                              std::span<const ScanHeader> headers, size_t index) {
  constexpr int64_t kLeadNs = 50'000'000;  // For the first pair.
  const int64_t to_ns = headers[index].time_ns;
  int64_t from_ns = std::max(to_ns, INT64_MIN + kLeadNs) - kLeadNs;
  for (size_t earlier = index; earlier-- > 0;) {
    if (headers[earlier].sensor != headers[index].sensor) continue;
    from_ns = headers[earlier].time_ns;
    break;
  }
  const std::span<const ImuReading> readings = ReadingsAfter(log, from_ns, to_ns);
  return {readings.begin(), readings.end()};
}

}  // namespace revisit::formats
