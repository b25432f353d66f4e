#include "algorithms/alignment/search/search_site.h"

#include <algorithm>

#include "algorithms/alignment/search/place_by_images.h"
#include "algorithms/alignment/search/rigid_search.h"
#include "algorithms/alignment/trial_quality.h"

namespace revisit {
namespace {

constexpr size_t kFullTrials = 5;
constexpr size_t kGuessesAgainstAPlace = 15;
constexpr double kLeastFittingOfGiven = 0.9;

bool AreWithin(const Eigen::Isometry3d& a, const Eigen::Isometry3d& b, double distance_m,
               double turn_rad) {
  return (a.translation() - b.translation()).norm() < distance_m &&
         Eigen::AngleAxisd(a.linear() * b.linear().transpose()).angle() < turn_rad;
}

// The different places that have been tried in full, told apart by where they put the middle scan.
class TriedPlaces {
 public:
  TriedPlaces(const SampledSession& sampled, std::span<Session* const> placed,
              const SearchScope& scope)
      : sampled_(sampled), placed_(placed), near_(scope.near) {
    if (scope.to_beat) started_ = ended_ = {scope.to_beat->alignment.T_site_sensor[middle_]};
  }

  // Tries the first few guesses that are new, and that fit at least this well.
  Status Try(const std::vector<RigidGuess>& guesses, double least_fitting, Progress& progress) {
    const Eigen::Isometry3d& middle_scan = sampled_.T_session_sensor[middle_];
    const size_t earlier = started_.size();
    for (const RigidGuess& guess : guesses) {
      const size_t most = HasSurePlace() ? kFullTrials : 2 * kFullTrials;
      if (started_.size() >= earlier + most || guess.fitting < least_fitting) break;
      const Eigen::Isometry3d start = guess.T_site_session * middle_scan;
      if (near_ && !AreWithin(start, *near_ * middle_scan, sampled_.range_m() / 2, 0.6)) continue;
      if (!AddIfNew(start, started_)) continue;
      REVISIT_ASSIGN(Trial trial, TryPlacement(sampled_, guess.T_site_session, Start::kGuessed,
                                               placed_, progress));
      if (AddIfNew(trial.alignment.T_site_sensor[middle_], ended_))
        trials_.push_back(std::move(trial));
      std::ranges::stable_sort(trials_, std::greater{}, ScoreOf);
    }
    return {};
  }

  bool HasSurePlace() const {
    return !trials_.empty() && IsConvincing(trials_[0]) && IsBeyondDoubt(sampled_, trials_[0]);
  }

  std::vector<Trial>& trials() { return trials_; }

 private:
  bool AddIfNew(const Eigen::Isometry3d& pose, std::vector<Eigen::Isometry3d>& known) const {
    const auto is_same = [&](const Eigen::Isometry3d& other) {
      return AreWithin(pose, other, 1.5 * RigidSearch::kVoxelCells * sampled_.cell_m(), 0.15);
    };
    if (std::ranges::any_of(known, is_same)) return false;
    known.push_back(pose);
    return true;
  }

  const SampledSession& sampled_;
  std::span<Session* const> placed_;
  std::optional<Eigen::Isometry3d> near_;
  size_t middle_ = sampled_.T_session_sensor.size() / 2;
  std::vector<Eigen::Isometry3d> started_;
  std::vector<Eigen::Isometry3d> ended_;
  std::vector<Trial> trials_;
};

}  // namespace

Result<std::vector<Trial>> SearchSite(const SampledSession& sampled,
                                      std::span<Session* const> placed, const SearchScope& scope,
                                      Progress& progress) {
  TriedPlaces tried(sampled, placed, scope);
  REVISIT_ASSIGN(const RigidSearch search, RigidSearch::Prepare(sampled, placed, progress));
  REVISIT_ASSIGN(std::vector<Eigen::Isometry3d> guesses, search.GuessUpright(progress));
  if (scope.to_beat) {
    const size_t middle = sampled.T_session_sensor.size() / 2;
    const Eigen::Isometry3d given =
        scope.to_beat->alignment.T_site_sensor[middle] * sampled.T_session_sensor[middle].inverse();
    guesses.resize(std::min(guesses.size(), kGuessesAgainstAPlace));
    REVISIT_ASSIGN(const auto as_given, search.Rank({&given, 1}, progress));
    REVISIT_ASSIGN(const auto ranked, search.Rank(guesses, progress));
    REVISIT_TRY(tried.Try(ranked, kLeastFittingOfGiven * as_given.front().fitting, progress));
    return std::move(tried.trials());
  }

  REVISIT_ASSIGN(const auto by_images, GuessByImages(sampled, placed, progress));
  guesses.insert(guesses.begin(), by_images.begin(), by_images.end());
  REVISIT_ASSIGN(const auto upright, search.Rank(guesses, progress));
  REVISIT_TRY(tried.Try(upright, 0, progress));
  if (!tried.HasSurePlace()) {
    REVISIT_ASSIGN(guesses, search.GuessAnyAttitude(progress));
    REVISIT_ASSIGN(const auto turned, search.Rank(guesses, progress));
    REVISIT_TRY(tried.Try(turned, tried.trials().empty() ? 0 : upright.front().fitting, progress));
  }
  return std::move(tried.trials());
}

}  // namespace revisit
