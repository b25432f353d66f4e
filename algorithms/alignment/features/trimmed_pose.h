#pragma once

#include <Eigen/Geometry>
#include <optional>

namespace revisit::features {

struct TrimmedPose {
  Eigen::Isometry3d T_target_source;
  double rms_m = 0;  // Over the pairs that were kept.
};

// The rigid motion between paired points, some of which are wrongly paired. It solves in closed
// form for the 70% of the pairs that lie closest, again and again until the error settles.
// Nothing if there are fewer than five pairs.
std::optional<TrimmedPose> SolveTrimmedPose(const Eigen::Matrix3Xd& source_m,
                                            const Eigen::Matrix3Xd& target_m);

}  // namespace revisit::features
