#include "algorithms/geometry/inertial/imu_log.h"

#include <fmt/format.h>

#include <algorithm>

namespace revisit {
namespace {

constexpr double kLongestSilenceS = 0.11;

// Holds the nearest reading beyond either end of the log.
ImuReading ReadingAt(std::span<const ImuReading> log, int64_t time_ns) {
  const auto next = std::ranges::upper_bound(log, time_ns, {}, &ImuReading::time_ns);
  ImuReading reading = next == log.begin() ? *next : next[-1];
  if (next != log.begin() && next != log.end()) {
    const double share =
        SecondsBetween(reading.time_ns, time_ns) / SecondsBetween(reading.time_ns, next->time_ns);
    reading.angular_velocity_rad_s +=
        share * (next->angular_velocity_rad_s - reading.angular_velocity_rad_s);
    reading.acceleration_m_s2 += share * (next->acceleration_m_s2 - reading.acceleration_m_s2);
  }
  reading.time_ns = time_ns;
  return reading;
}

std::vector<TimeSpan> GapsOf(std::span<const ImuReading> log, int64_t from_ns, int64_t to_ns) {
  std::vector<TimeSpan> gaps;
  double last_s = 0;
  const auto reach = [&](int64_t time_ns) {
    const double time_s = SecondsBetween(from_ns, time_ns);
    if (time_s - last_s > kLongestSilenceS) gaps.push_back({last_s, time_s});
    last_s = time_s;
  };
  for (const ImuReading& reading : ReadingsAfter(log, from_ns, to_ns)) reach(reading.time_ns);
  reach(to_ns);
  return gaps;
}

}  // namespace

std::span<const ImuReading> ReadingsAfter(std::span<const ImuReading> log, int64_t from_ns,
                                          int64_t to_ns) {
  const auto first = std::ranges::upper_bound(log, from_ns, {}, &ImuReading::time_ns);
  return {first, std::ranges::upper_bound(first, log.end(), to_ns, {}, &ImuReading::time_ns)};
}

std::vector<ImuReading> UnbrokenReadings(std::span<const ImuReading> log, int64_t from_ns,
                                         int64_t to_ns) {
  const std::span<const ImuReading> inside = ReadingsAfter(log, from_ns, to_ns);
  if (inside.empty() || !GapsOf(log, from_ns, to_ns).empty()) return {};
  std::vector<ImuReading> readings = {ReadingAt(log, from_ns)};
  readings.insert(readings.end(), inside.begin(), inside.end());
  if (readings.back().time_ns < to_ns) readings.push_back(ReadingAt(log, to_ns));
  return readings;
}

std::string DescribeSpans(std::span<const TimeSpan> spans) {
  constexpr size_t kMostListed = 5;
  std::string text;
  for (const TimeSpan& span : spans.first(std::min(spans.size(), kMostListed))) {
    text += fmt::format("{}from {:.2f} s to {:.2f} s", text.empty() ? "" : ", ", span.from_s,
                        span.to_s);
  }
  if (spans.size() > kMostListed) text += fmt::format(" and {} more", spans.size() - kMostListed);
  return text;
}

std::optional<std::string> DescribeImuGaps(std::span<const ImuReading> log, int64_t from_ns,
                                           int64_t to_ns) {
  const std::vector<TimeSpan> gaps = GapsOf(log, from_ns, to_ns);
  if (gaps.empty()) return std::nullopt;
  if (ReadingsAfter(log, from_ns, to_ns).empty()) {
    return "the IMU has no readings from the time of the images, so it is not used. Check that "
           "the two share a clock";
  }
  return fmt::format("the IMU has a gap in its readings {}; only the images give the motion there",
                     DescribeSpans(gaps));
}

}  // namespace revisit
