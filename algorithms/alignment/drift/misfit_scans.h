#pragma once

#include <span>
#include <string>

#include "algorithms/alignment/sampled_session.h"
#include "algorithms/geometry/clusters.h"

namespace revisit {

// The scans that, at their final poses, contradict the rest of their session or the site's walls.
// None if half of them do, since nothing then says which are right.
Result<Indices> FindMisfitScans(const SampledSession& sampled,
                                const std::vector<Eigen::Isometry3d>& T_site_sensor,
                                std::span<const Eigen::Vector3d> site_walls_m, Progress& progress);

// A warning that names the stretches by their scans and their times.
std::string DescribeMisfit(const Indices& scans, const std::vector<ScanHeader>& headers);

}  // namespace revisit
