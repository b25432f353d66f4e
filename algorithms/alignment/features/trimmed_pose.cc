#include "algorithms/alignment/features/trimmed_pose.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace revisit::features {

std::optional<TrimmedPose> SolveTrimmedPose(const Eigen::Matrix3Xd& source_m,
                                            const Eigen::Matrix3Xd& target_m) {
  constexpr double kKeptShare = 0.7;
  constexpr double kSettledM2 = 1e-6;
  constexpr int kMostIterations = 100;
  if (source_m.cols() < 5) return std::nullopt;
  const auto kept_count = static_cast<size_t>(std::ceil(kKeptShare * source_m.cols()));

  // The first solution uses all pairs, so no initial pose is needed.
  std::vector<int> kept(source_m.cols());
  std::iota(kept.begin(), kept.end(), 0);
  const std::vector<int> all = kept;
  Eigen::Isometry3d pose;
  double error_m2 = INFINITY;
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
    const Eigen::Matrix3Xd from_m = source_m(Eigen::all, kept);
    const Eigen::Matrix3Xd to_m = target_m(Eigen::all, kept);
    pose = Eigen::umeyama(from_m, to_m, /*with_scaling=*/false);
    const Eigen::VectorXd squared_m2 = (pose * source_m - target_m).colwise().squaredNorm();
    kept = all;
    std::ranges::stable_sort(kept, {}, [&](int pair) { return squared_m2[pair]; });
    kept.resize(kept_count);
    const double last_m2 = error_m2;
    error_m2 = squared_m2(kept).mean();
    if (last_m2 - error_m2 < kSettledM2) break;
  }
  return TrimmedPose{pose, std::sqrt(error_m2)};
}

}  // namespace revisit::features
