#include "algorithms/alignment/checks/check_poses.h"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/alignment/checks/mistakes.h"
#include "algorithms/alignment/checks/scan_pair.h"

namespace revisit::checks {
namespace {

// As shares of the session.
constexpr double kPairPlaces[] = {0.4, 0, 0.75, 0.2, 0.6, 0.9, 0.1, 0.5, 0.3, 0.8};
constexpr double kSoundOverlap = 0.3;
constexpr double kSoundConflict = 0.04;
constexpr double kDoubtfulConflict = 0.12;
constexpr double kWrongConflict = 0.2;
constexpr double kLeastOverlap = 0.05;
constexpr double kLeastFixedOverlap = 0.55;  // A sensor that stands still sees the same again.
constexpr int kFewestPairsToRefuse = 3;

// Whether scans agree far better one way than another. More overlap alone proves nothing: in a
// corridor, two scans overlap best if the sensor is said not to have moved.
bool IsFarBetter(const PairAgreement& better, const PairAgreement& worse) {
  const bool worse_is_wrong = worse.Conflict() > std::max(kSoundConflict, 3 * better.Conflict()) ||
                              worse.Overlap() < std::max(kLeastOverlap, better.Overlap() / 5);
  return worse_is_wrong && better.Overlap() > kSoundOverlap &&
         better.Conflict() < kDoubtfulConflict && worse.Score() < 0.75 * better.Score();
}

// The poses as given, and as each mistake would have them.
class PoseTest {
 public:
  explicit PoseTest(std::vector<Mistake> mistakes)
      : mistakes_(std::move(mistakes)), corrected_(mistakes_.size()), backing_(mistakes_.size()) {}

  void Add(const ScanPair& pair, const Eigen::Isometry3d& first, const Eigen::Isometry3d& second) {
    const PairAgreement given = pair.Test(first.inverse() * second);
    given_ += given;
    for (size_t i = 0; i < mistakes_.size(); ++i) {
      const PairAgreement corrected =
          pair.Test(mistakes_[i].corrected(first).inverse() * mistakes_[i].corrected(second));
      corrected_[i] += corrected;
      backing_[i] += IsFarBetter(corrected, given);
    }
    const bool moved = !(first.inverse() * second).matrix().isIdentity(1e-9);
    moved_ |= moved;
    wrong_pairs_ +=
        moved ? given.Conflict() > kWrongConflict
              : given.Conflict() > kDoubtfulConflict || given.Overlap() < kLeastFixedOverlap;
    ++pairs_;
  }

  bool IsSound() const {
    return given_.Overlap() > (moved_ ? kSoundOverlap : kLeastFixedOverlap) &&
           given_.Conflict() < kSoundConflict && !IsFarBetter(corrected_[Best()], given_);
  }

  Status Conclude(std::vector<std::string>& warnings) const {
    if (pairs_ == 0 || IsSound()) return {};
    const auto say = [&](std::string finding, int pairs_for_it) {
      if (pairs_for_it >= kFewestPairsToRefuse && 2 * pairs_for_it >= pairs_)
        return FailedPrecondition(std::move(finding));
      warnings.push_back(std::move(finding));
      return Status();
    };
    if (const size_t best = Best(); IsFarBetter(corrected_[best], given_)) {
      return say(fmt::format("{}: {}. Its scans then agree on {:.0f}% of their points, and now on "
                             "{:.0f}%",
                             mistakes_[best].cause, mistakes_[best].remedy,
                             100 * corrected_[best].Overlap(), 100 * given_.Overlap()),
                 backing_[best]);
    }
    const bool overlaps = given_.Overlap() > (moved_ ? kLeastOverlap : kLeastFixedOverlap);
    if (given_.Conflict() < kDoubtfulConflict && overlaps) return {};
    return say(
        moved_ ? "its scans do not fit their poses. If those are a body's and not the sensor's, "
                 "give the sensor's place with --mount. Otherwise check the units, the clocks and "
                 "the sensor's calibration"
               : "its scans differ, but their poses are all the same. Give the sensor's poses with "
                 "--poses, or add --points-frame world if the points are in the world's frame",
        wrong_pairs_);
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
  std::vector<PairAgreement> corrected_;
  std::vector<int> backing_;  // For each mistake, the pairs that speak for it.
  PairAgreement given_;
  bool moved_ = false;
  int pairs_ = 0;
  int wrong_pairs_ = 0;
};

Status CheckSensor(const ScanSource& scans, int sensor, PoseReading reading,
                   std::vector<std::string>& warnings) {
  std::vector<size_t> own;
  for (size_t i = 0; i < scans.headers().size(); ++i) {
    if (scans.headers()[i].sensor == sensor) own.push_back(i);
  }
  if (own.size() < 2) return {};
  const Eigen::Isometry3d& T_body_sensor = scans.sensors()[sensor].T_body_sensor;
  if (!T_body_sensor.matrix().isIdentity()) reading.T_body_sensor = T_body_sensor;
  const auto pose_of = [&](size_t scan) -> Eigen::Isometry3d {
    return *scans.headers()[scan].T_session_body * T_body_sensor;
  };

  PoseTest test(UsualMistakes(scans.sensors()[sensor], reading));
  std::vector<size_t> tried;
  for (const double place : kPairPlaces) {
    const size_t first = own[static_cast<size_t>(place * (own.size() - 1))];
    if (std::ranges::find(tried, first) != tried.end()) continue;
    tried.push_back(first);
    REVISIT_ASSIGN(const std::optional<ScanPair> pair, ScanPair::StartingAt(scans, first));
    if (pair) test.Add(*pair, pose_of(pair->index(0)), pose_of(pair->index(1)));
    if (test.IsSound()) break;
  }
  return test.Conclude(warnings);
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
