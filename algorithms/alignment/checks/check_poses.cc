#include "algorithms/alignment/checks/check_poses.h"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/alignment/checks/mistakes.h"
#include "algorithms/alignment/checks/scan_pair.h"

namespace revisit::checks {
namespace {

constexpr double kPairPlaces[] = {0.4, 0, 0.75, 0.2, 0.6, 0.9};  // As shares of the session.
constexpr double kSoundOverlap = 0.3;
constexpr double kSoundConflict = 0.04;
constexpr double kDoubtfulConflict = 0.12;
constexpr double kWrongConflict = 0.2;
constexpr double kLeastFixedOverlap = 0.55;  // A sensor that stands still sees the same again.
constexpr char kOverride[] = "If the poses are right, add --trust-poses";

// The poses as given, and as each mistake would have them.
class Trial {
 public:
  explicit Trial(std::vector<Mistake> mistakes)
      : mistakes_(std::move(mistakes)), corrected_(mistakes_.size()) {}

  void Add(const ScanPair& pair, const std::vector<ScanHeader>& headers) {
    const Eigen::Isometry3d& first = *headers[pair.index(0)].T_session_body;
    const Eigen::Isometry3d& second = *headers[pair.index(1)].T_session_body;
    given_ += pair.Test(first.inverse() * second);
    for (size_t i = 0; i < mistakes_.size(); ++i) {
      corrected_[i] +=
          pair.Test(mistakes_[i].corrected(first).inverse() * mistakes_[i].corrected(second));
    }
    moved_ |= !(first.inverse() * second).matrix().isIdentity(1e-9);
    ++pairs_;
  }

  bool IsSound() const {
    return given_.Overlap() > (moved_ ? kSoundOverlap : kLeastFixedOverlap) &&
           given_.Conflict() < kSoundConflict && given_.Score() > 0.95 * corrected_[Best()].Score();
  }

  Status Conclude(std::vector<std::string>& warnings) const {
    if (pairs_ == 0 || IsSound()) return {};
    const Agreement& best = corrected_[Best()];
    if (best.Overlap() > kSoundOverlap && best.Conflict() < kDoubtfulConflict &&
        given_.Score() < 0.75 * best.Score()) {
      return InvalidArgument(fmt::format(
          "{}: {}. Its scans then agree on {:.0f}% of their points, and now on {:.0f}%. {}",
          mistakes_[Best()].cause, mistakes_[Best()].remedy, 100 * best.Overlap(),
          100 * given_.Overlap(), kOverride));
    }
    const bool overlaps = given_.Overlap() > (moved_ ? 0.05 : kLeastFixedOverlap);
    if (given_.Conflict() < kDoubtfulConflict && overlaps) return {};
    const std::string doubt =
        moved_ ? "its scans do not fit their poses. If those are a body's and not the sensor's, "
                 "give the sensor's place with --mount. Otherwise check the units, the clocks and "
                 "the intrinsics"
               : "its scans differ, but their poses are all the same. Give the sensor's poses with "
                 "--poses, or add --points-frame world if the points are in the world's frame";
    const bool is_wrong = !moved_ || given_.Conflict() > kWrongConflict;
    if (is_wrong && pairs_ > 1) return InvalidArgument(doubt + ". " + kOverride);
    warnings.push_back(doubt);
    return {};
  }

 private:
  // Of two that do about as well, the likelier.
  size_t Best() const {
    size_t best = 0;
    for (size_t i = 1; i < corrected_.size(); ++i) {
      if (corrected_[i].Score() > corrected_[best].Score() + 0.02) best = i;
    }
    return best;
  }

  std::vector<Mistake> mistakes_;
  std::vector<Agreement> corrected_;
  Agreement given_;
  bool moved_ = false;
  int pairs_ = 0;
};

Status CheckSensor(const ScanSource& scans, int sensor, const PoseReading& reading,
                   std::vector<std::string>& warnings) {
  std::vector<size_t> own;
  for (size_t i = 0; i < scans.headers().size(); ++i) {
    if (scans.headers()[i].sensor == sensor) own.push_back(i);
  }
  if (own.size() < 2) return {};
  Trial trial(UsualMistakes(scans.sensors()[sensor], reading));
  std::vector<size_t> tried;
  for (const double place : kPairPlaces) {
    const size_t first = own[static_cast<size_t>(place * (own.size() - 1))];
    if (std::ranges::find(tried, first) != tried.end()) continue;
    tried.push_back(first);
    REVISIT_ASSIGN(const std::optional<ScanPair> pair, ScanPair::StartingAt(scans, first));
    if (pair) trial.Add(*pair, scans.headers());
    if (trial.IsSound()) break;
  }
  return trial.Conclude(warnings);
}

}  // namespace

Status CheckPoses(const ScanSource& scans, const PoseReading& reading,
                  std::vector<std::string>& warnings) {
  const std::vector<Sensor>& sensors = scans.sensors();
  for (int sensor = 0; sensor < std::ssize(sensors); ++sensor) {
    const SensorKind kind = sensors[sensor].kind;
    if (kind != SensorKind::kLidar && kind != SensorKind::kDepthCamera) continue;
    const Status checked = CheckSensor(scans, sensor, reading, warnings);
    REVISIT_TRY(sensors.size() == 1 ? checked : checked.Within(sensors[sensor].name));
  }
  return {};
}

}  // namespace revisit::checks
