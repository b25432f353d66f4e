#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "algorithms/model/change_set.h"

// The step from changed points to changes, which all detectors share.
namespace revisit {

// Takes points about a local origin into the site's frame.
std::vector<Eigen::Vector3d> ToSiteFrame(std::span<const Eigen::Vector3f> points_m,
                                         const Eigen::Vector3d& origin_m);

// An added, removed or recolored object with this surface.
Change ChangeFromPoints(ChangeKind kind, std::vector<Eigen::Vector3d> points_m, double confidence);

// Gives a change its box from its points, and rounds its confidence.
void FinishChange(Change& change);

// Finishes each, puts the surest and largest first, and numbers them.
void FinishChanges(std::vector<Change>& changes);

}  // namespace revisit
