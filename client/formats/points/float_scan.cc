// Files of bare floats, x y z first. Nothing in them says how many make a point.

#include <fmt/format.h>

#include <cmath>

#include "client/formats/points/point_collector.h"
#include "client/formats/points/point_file.h"
#include "client/formats/points/scalar.h"

namespace revisit::formats {
namespace {

constexpr size_t kKittiFloats = 4;
constexpr size_t kFewestFloats = 3, kMostFloats = 8;

// For each lag, how much two values that far apart differ. That is least where they are of one
// column, in whatever order the points are.
std::array<double, kMostFloats + 1> DifferencesByLag(std::string_view bytes) {
  constexpr size_t kRuns = 12;
  constexpr size_t kRunFloats = 120;
  const size_t last = bytes.size() / sizeof(float) - kMostFloats - kRunFloats;
  const auto value = [&](size_t i) -> double { return Load<float>(&bytes[i * sizeof(float)]); };
  std::array<double, kMostFloats + 1> sums{};
  for (size_t run = 0; run < kRuns; ++run) {
    for (size_t i = last * run / (kRuns - 1), end = i + kRunFloats; i < end; ++i) {
      for (size_t lag = 1; lag <= kMostFloats; ++lag) {
        const double difference = std::abs(value(i) - value(i + lag));
        if (std::isfinite(difference)) sums[lag] += std::log1p(10 * difference);
      }
    }
  }
  return sums;
}

// Whether a record of twice `floats` holds two points. Then the second's x and y are as often
// negative as the first's, even if the two are of beams that lie far apart.
bool HoldsTwoPoints(std::string_view bytes, size_t floats) {
  constexpr size_t kMostRecords = 1000;
  const size_t record_bytes = 2 * floats * sizeof(float);
  const size_t records = bytes.size() / record_bytes, tried = std::min(records, kMostRecords);
  for (const size_t axis : {0, 1}) {
    double surplus = 0;
    for (size_t i = 0; i < tried; ++i) {
      const char* first = &bytes[i * records / tried * record_bytes + axis * sizeof(float)];
      surplus += (Load<float>(first) < 0) - (Load<float>(first + record_bytes / 2) < 0);
    }
    if (std::abs(surplus) > 0.1 * tried + 1.5 * std::sqrt(tried)) return false;
  }
  return true;
}

Result<size_t> FloatsPerPoint(std::string_view bytes) {
  constexpr size_t kLeastBytesToTell = 600;
  constexpr double kClearly = 0.97;
  if (bytes.size() < kLeastBytesToTell) return kKittiFloats;
  const auto differences = DifferencesByLag(bytes);
  const size_t best = std::min_element(differences.begin() + kFewestFloats, differences.end()) -
                      differences.begin();
  if (std::ranges::max(differences) == 0) return kKittiFloats;
  // Twice the true number may do even better, as when a lidar fires low and high beams in turn.
  for (size_t floats = kFewestFloats; floats <= best; ++floats) {
    if (floats != best && (2 * floats != best || !HoldsTwoPoints(bytes, floats))) continue;
    double across_columns = INFINITY;
    for (size_t lag = 1; lag <= kMostFloats; ++lag) {
      if (lag % floats != 0) across_columns = std::min(across_columns, differences[lag]);
    }
    if (differences[floats] < kClearly * across_columns) return floats;
  }
  return InvalidArgument(
      "its values do not show how many floats make a point. It must hold 3 to 8 float32 a point, "
      "with x y z first. Otherwise save it as .pcd or .ply");
}

Result<PointFile> PointsOfFloats(std::string_view bytes, size_t floats) {
  const size_t point_bytes = floats * sizeof(float);
  if (bytes.size() % point_bytes != 0) {
    return InvalidArgument(fmt::format(
        "it is cut short, or is no scan of floats: its points seem to have {} bytes", point_bytes));
  }
  const std::string names[] = {"x", "y", "z"};
  REVISIT_ASSIGN(PointCollector points, PointCollector::ForFields(names));
  points.Reserve(bytes.size() / point_bytes);
  for (size_t at = 0; at < bytes.size(); at += point_bytes) {
    points.Add([&](size_t i) -> double { return Load<float>(&bytes[at + i * sizeof(float)]); });
  }
  return std::move(points).Finish();
}

}  // namespace

Result<PointFile> ParseFloatScan(std::string bytes) {
  REVISIT_ASSIGN(const size_t floats, FloatsPerPoint(bytes));
  return PointsOfFloats(bytes, floats);
}

Result<PointFile> ParseXyzFloats(std::string bytes) { return PointsOfFloats(bytes, kFewestFloats); }

}  // namespace revisit::formats
