#pragma once

#include <optional>

#include "algorithms/site/objects/described_cloud.h"

// Laying one object's surface, `from`, on another's, `to`. All of it is deterministic.
namespace revisit::objects {

// RANSAC over pairs of keypoints with like descriptors. Nothing if no three pairs agree.
std::optional<Eigen::Isometry3f> AlignByFeatures(const DescribedCloud& from,
                                                 const DescribedCloud& to, float voxel_m);

// Point-to-plane ICP, which pairs only samples that face the same way.
Eigen::Isometry3f RefineByIcp(const DescribedCloud& from, const DescribedCloud& to,
                              Eigen::Isometry3f T_to_from, float voxel_m);

// The share of `from` that lies on `to`, and faces the same way.
float InlierRatio(const DescribedCloud& from, const DescribedCloud& to,
                  const Eigen::Isometry3f& T_to_from, float voxel_m);

}  // namespace revisit::objects
