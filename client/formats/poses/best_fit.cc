#include "client/formats/poses/best_fit.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "client/formats/poses/scan_surface.h"

namespace revisit::formats {
namespace {

using SharedScan = std::vector<size_t>;  // Its index in each reading.

// Readings of one length hold the same scans in the same order. Others are matched by time.
std::vector<SharedScan> SharedScans(std::span<const Recording* const> readings) {
  const auto length = [](const Recording* one) { return one->scans->headers().size(); };
  const bool alike =
      std::ranges::count(readings, length(readings[0]), length) == std::ssize(readings);
  std::map<int64_t, SharedScan> by_key;
  for (size_t r = 0; r < readings.size(); ++r) {
    const std::vector<ScanHeader>& headers = readings[r]->scans->headers();
    for (size_t i = 0; i < headers.size(); ++i) {
      SharedScan& scan = by_key[alike ? static_cast<int64_t>(i) : headers[i].time_ns];
      if (scan.size() == r && headers[i].T_session_body) scan.push_back(i);
    }
  }
  std::vector<SharedScan> shared;
  for (const auto& [key, scan] : by_key) {
    if (scan.size() == readings.size()) shared.push_back(scan);
  }
  return shared;
}

class FitTrial {
 public:
  explicit FitTrial(std::span<const Recording* const> readings)
      : readings_(readings), shared_(SharedScans(readings)) {}

  // For each reading, the mean share of a scan that lies on the surface of its partner.
  std::vector<double> Scores() const {
    std::vector<double> scores(readings_.size());
    const std::set<std::pair<size_t, size_t>> pairs = ChoosePairs();
    for (const auto& [first, second] : pairs) {
      for (size_t r = 0; r < readings_.size(); ++r) {
        const ScanSurface a(*readings_[r], shared_[first][r]), b(*readings_[r], shared_[second][r]);
        const Eigen::Isometry3d T_a_b = Motion(r, first, second);
        scores[r] += (a.ShareOn(b, T_a_b.inverse()) + b.ShareOn(a, T_a_b)) / (2.0 * pairs.size());
      }
    }
    return scores;
  }

 private:
  Eigen::Isometry3d Motion(size_t r, size_t first, size_t second) const {
    const std::vector<ScanHeader>& headers = readings_[r]->scans->headers();
    return headers[shared_[first][r]].T_session_body->inverse() *
           *headers[shared_[second][r]].T_session_body;
  }

  // Odometry is good from one scan to the next, and shows its drift where a place is seen again. So
  // each reading proposes the scan that is near in space and farthest in time, and all are tried.
  std::set<std::pair<size_t, size_t>> ChoosePairs() const {
    constexpr size_t kAnchors = 5;
    constexpr double kNearOfRange = 0.5, kCameraTurnRad = 0.5;
    std::set<std::pair<size_t, size_t>> pairs;
    if (shared_.size() < 2) return pairs;
    const double near_m = kNearOfRange * ScanSurface(*readings_[0], shared_[0][0]).range_m();
    const bool sees_all_round = !readings_[0]->scans->sensors()[0].camera;
    for (size_t r = 0; r < readings_.size(); ++r) {
      for (size_t anchor = 0; anchor < kAnchors; ++anchor) {
        const size_t first = anchor * (shared_.size() - 1) / (kAnchors - 1);
        const auto apart = [&](size_t other) {
          return std::max(first, other) - std::min(first, other);
        };
        size_t partner = first > 0 ? first - 1 : 1;
        for (size_t other = 0; other < shared_.size(); ++other) {
          const Eigen::Isometry3d motion = Motion(r, first, other);
          if (apart(other) > apart(partner) && motion.translation().norm() < near_m &&
              (sees_all_round || Eigen::AngleAxisd(motion.linear()).angle() < kCameraTurnRad))
            partner = other;
        }
        pairs.insert(std::minmax(first, partner));
      }
    }
    return pairs;
  }

  std::span<const Recording* const> readings_;
  std::vector<SharedScan> shared_;
};

}  // namespace

PoseChoice ChooseBestFit(std::span<const Recording> readings, std::span<const std::string> names) {
  constexpr double kClearlyBetter = 1.03, kLeastGain = 0.005;
  size_t most_scans = 0;
  for (const Recording& one : readings)
    most_scans = std::max(most_scans, one.scans->headers().size());
  std::vector<const Recording*> rivals;
  for (const Recording& one : readings) {
    if (2 * one.scans->headers().size() >= most_scans) rivals.push_back(&one);
  }
  const std::vector<double> scores =
      rivals.size() > 1 ? FitTrial(rivals).Scores() : std::vector{0.0};
  size_t best = 0;
  for (size_t i = 1; i < rivals.size(); ++i) {
    if (scores[i] > std::max(kClearlyBetter * scores[best], scores[best] + kLeastGain)) best = i;
  }

  const auto index = static_cast<size_t>(rivals[best] - readings.data());
  const auto figure = [&](size_t reading) {
    const size_t rival = std::ranges::find(rivals, &readings[reading]) - rivals.begin();
    if (rival == rivals.size()) return std::string(" (too few scans)");
    return scores[best] > 0 ? fmt::format(" (the scans agree on {:.0f}%)", 100 * scores[rival])
                            : "";
  };
  std::vector<std::string> others;
  for (size_t i = 0; i < readings.size(); ++i) {
    if (i != index) others.push_back(names[i] + figure(i));
  }
  return {index, fmt::format("the poses are those of {}{}, not of {}", names[index], figure(index),
                             fmt::join(others, " or "))};
}

}  // namespace revisit::formats
