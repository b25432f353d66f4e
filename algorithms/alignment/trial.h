#pragma once

#include <span>

#include "algorithms/alignment/agreement.h"
#include "algorithms/alignment/sampled_visit.h"

namespace revisit {

// A visit fitted to the site from one starting place.
struct Trial {
  Alignment alignment;
  Agreement agreement;
};

// Aligns each scan with the surface that all of them make, without moving their frame. Up is the
// visit's own estimate.
Result<Alignment> TightenAlone(const SampledVisit& sampled, const Eigen::Isometry3d& T_site_session,
                               Progress& progress);

// Whose rays check a trial. The site's may have to be decoded first.
enum class Witnesses { kOwnRays, kAllRays };

// Fits the visit to the placed ones, from coarse and rigid to fine and scan by scan, since drift is
// not rigid. Then measures how well the two agree.
Result<Trial> TryPlacement(const SampledVisit& sampled, const Eigen::Isometry3d& T_site_session,
                           std::span<Visit* const> placed, Witnesses witnesses, Progress& progress);

}  // namespace revisit
