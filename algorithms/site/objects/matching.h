#pragma once

#include <optional>

#include "algorithms/site/objects/described_cloud.h"

namespace revisit::objects {

struct Match {
  Eigen::Isometry3f T_to_from;
  float score = 0;  // The mean of the two inlier ratios.
};

// How `from` lies on `to`, if they are views of one object. Both lie about their own origins, and
// had `up` upwards when they were first seen. `guess` is tried first.
std::optional<Match> MatchObjects(const DescribedCloud& from, const DescribedCloud& to,
                                  const Eigen::Isometry3f& guess, const Eigen::Vector3f& up,
                                  float voxel_m);

}  // namespace revisit::objects
