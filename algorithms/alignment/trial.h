#pragma once

#include <span>

#include "algorithms/alignment/agreement.h"
#include "algorithms/alignment/sampled_session.h"

namespace revisit {

// A session fitted to the site from one starting place.
struct Trial {
  Alignment alignment;
  Agreement agreement;
};

// Aligns each scan with the surface that all of them make, without moving their frame. Up is the
// session's own estimate.
Result<Alignment> TightenAlone(const SampledSession& sampled,
                               const Eigen::Isometry3d& T_site_session, Progress& progress);

// Whose rays check a trial. The site's may have to be decoded first.
enum class Witnesses { kOwnRays, kAllRays };

// Fits the session to the placed ones, from coarse and rigid to fine and scan by scan, since drift
// is not rigid. Then measures how well the two agree.
Result<Trial> TryPlacement(const SampledSession& sampled, const Eigen::Isometry3d& T_site_session,
                           std::span<Session* const> placed, Witnesses witnesses,
                           Progress& progress);

}  // namespace revisit
