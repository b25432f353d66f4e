#include "client/formats/poses/trajectory.h"

#include <algorithm>

#include <numeric>

namespace revisit::formats {
namespace {

constexpr int64_t kSameInstantNs = 20'000'000;  // As in the TUM benchmark's own tools.
constexpr int64_t kMinGapNs = 500'000'000;
constexpr int64_t kGapPeriods = 5;

}  // namespace

std::optional<size_t> Trajectory::PoseOfRow(size_t row) const {
  const auto lost = std::ranges::lower_bound(lost_rows, row);
  if (lost != lost_rows.end() && *lost == row) return std::nullopt;
  return row - (lost - lost_rows.begin());
}

std::optional<Eigen::Isometry3d> Trajectory::At(int64_t time_ns) const {
  if (times_ns.empty()) return std::nullopt;
  const size_t after = std::ranges::lower_bound(times_ns, time_ns) - times_ns.begin();
  const size_t next = std::min(after, times_ns.size() - 1), previous = after - (after > 0);
  const int64_t span_ns = times_ns[next] - times_ns[previous];
  if (span_ns == 0 || (span_ns > kMinGapNs && span_ns / kGapPeriods > period_ns)) {
    for (const size_t i : {next, previous}) {
      if (std::abs(times_ns[i] - time_ns) <= kSameInstantNs) return poses[i];
    }
    return std::nullopt;
  }
  const double t = static_cast<double>(time_ns - times_ns[previous]) / static_cast<double>(span_ns);
  const Eigen::Isometry3d &a = poses[previous], &b = poses[next];
  return Eigen::Translation3d((1 - t) * a.translation() + t * b.translation()) *
         Eigen::Quaterniond(a.linear()).slerp(t, Eigen::Quaterniond(b.linear()));
}

void Trajectory::SortByTime() {
  std::vector<size_t> order(poses.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](size_t i) { return times_ns[i]; });
  const std::vector<Eigen::Isometry3d> unsorted = poses;
  for (size_t i = 0; i < order.size(); ++i) poses[i] = unsorted[order[i]];
  std::ranges::sort(times_ns);
  MeasurePeriod();
}

void Trajectory::MeasurePeriod() {
  std::vector<int64_t> periods;
  for (size_t i = 1; i < times_ns.size(); ++i) periods.push_back(times_ns[i] - times_ns[i - 1]);
  std::ranges::sort(periods);
  period_ns = periods.empty() ? 0 : periods[(periods.size() - 1) / 2];
}

}  // namespace revisit::formats
