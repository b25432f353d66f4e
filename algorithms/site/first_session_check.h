#pragma once

#include <span>

#include "algorithms/site/history/trust.h"
#include "algorithms/site/site_access.h"

// Everything is aligned to the first session of a site, so a miscalibrated one there makes all
// others look wrong. While the site is young, two other robots that agree can reject it.
namespace revisit {

// `sealed` holds the sessions that have had their turn to be aligned, the latest last, and
// `series` those of them that were placed. If the latest and another reject the first robot, all
// alignments are forgotten, that robot's sessions are marked as unplaceable, and the result is
// true.
Result<bool> CheckFirstSession(std::span<const SealedSession> sealed,
                               history::SessionSeries& series, SiteAccess& site);

// Where a session says that its robot was, in the site's frame.
std::vector<Eigen::Vector3d> GivenPath(const Session& session);

}  // namespace revisit
