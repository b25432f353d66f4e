#include "algorithms/site/objects/matching.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <numbers>

#include "algorithms/site/objects/registration.h"

namespace revisit::objects {
namespace {

// Each view lacks some sides, so one must lie mostly on the other, and the other fairly on it.
constexpr float kGreaterRatio = 0.75f;
constexpr float kLesserRatio = 0.45f;
constexpr float kBeyondDoubtScore = 0.9f;

constexpr float kLeastDiameterRatio = 0.8f;
constexpr float kMostChromaDistance = 0.08f;

bool CouldBeAlike(const DescribedCloud& a, const DescribedCloud& b) {
  const auto [small_m, large_m] = std::minmax(a.diameter_m, b.diameter_m);
  if (small_m == 0 || small_m < kLeastDiameterRatio * large_m) return false;
  return !a.chroma || !b.chroma || (*a.chroma - *b.chroma).norm() < kMostChromaDistance;
}

// Plain boxes and drums have no telling keypoints, but most things stay upright when moved.
std::vector<Eigen::Isometry3f> UprightStarts(const DescribedCloud& from, const DescribedCloud& to,
                                             const Eigen::Vector3f& up) {
  constexpr int kTurns = 12;
  const auto top_center = [&](const Cloud& cloud) -> Eigen::Vector3f {
    const auto height = [&](const Sample& sample) { return up.dot(sample.point_m); };
    const Eigen::Vector3f centroid_m = CentroidOf(cloud);
    return centroid_m + up * (height(std::ranges::max(cloud, {}, height)) - up.dot(centroid_m));
  };
  const Eigen::Translation3f out_of(-top_center(from.cloud));
  const Eigen::Translation3f into(top_center(to.cloud));
  std::vector<Eigen::Isometry3f> starts;
  for (int turn = 0; turn < kTurns; ++turn) {
    starts.push_back(into * Eigen::AngleAxisf(2 * std::numbers::pi * turn / kTurns, up) * out_of);
  }
  return starts;
}

// Its score is 0 if it is no match.
Match MatchFrom(const Eigen::Isometry3f& start, const DescribedCloud& from,
                const DescribedCloud& to, float voxel_m) {
  const Eigen::Isometry3f T_to_from = RefineByIcp(from, to, start, voxel_m);
  const float forth = InlierRatio(from, to, T_to_from, voxel_m);
  const float back = InlierRatio(to, from, T_to_from.inverse(), voxel_m);
  const bool alike =
      std::max(forth, back) >= kGreaterRatio && std::min(forth, back) >= kLesserRatio;
  return {T_to_from, alike ? (forth + back) / 2 : 0};
}

}  // namespace

std::optional<Match> MatchObjects(const DescribedCloud& from, const DescribedCloud& to,
                                  const Eigen::Isometry3f& guess, const Eigen::Vector3f& up,
                                  float voxel_m) {
  if (!CouldBeAlike(from, to)) return std::nullopt;
  const Match guessed = MatchFrom(guess, from, to, voxel_m);
  if (guessed.score >= kBeyondDoubtScore) return guessed;

  std::vector<Eigen::Isometry3f> starts = UprightStarts(from, to, up);
  if (const auto by_features = AlignByFeatures(from, to, voxel_m)) starts.push_back(*by_features);
  std::vector<Match> matches(starts.size() + 1, guessed);
  tbb::parallel_for(size_t{0}, starts.size(),
                    [&](size_t i) { matches[i + 1] = MatchFrom(starts[i], from, to, voxel_m); });
  const Match best = std::ranges::max(matches, {}, &Match::score);
  return best.score > 0 ? std::optional(best) : std::nullopt;
}

}  // namespace revisit::objects
