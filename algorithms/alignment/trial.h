#pragma once

#include <span>

#include "algorithms/alignment/agreement.h"
#include "algorithms/alignment/contacts.h"

namespace revisit {

// A session fitted to the site from one starting place.
struct Trial {
  Alignment alignment;
  Agreement agreement;
  Contacts contacts;
  Gain gain;                                  // By the fit.
  std::vector<Eigen::Vector3d> site_walls_m;  // Some points of the site's steep structure.
};

// With no more conflict than this, a session fits so well that no other place is looked for.
inline constexpr double kCleanConflict = 0.025;

// A start that was given holds wherever the site says nothing better. A guess has no such claim.
enum class Start { kGiven, kGuessed };

// Fits the session to the placed ones, and measures how well the two agree.
Result<Trial> TryPlacement(const SampledSession& sampled, const Eigen::Isometry3d& T_site_session,
                           Start start, std::span<Session* const> placed, Progress& progress);

}  // namespace revisit
