#pragma once

#include <span>

#include "algorithms/alignment/trial.h"

namespace revisit {

// Looks for a session's place with no help from its frame. Guesses come from images and from shape;
// the few that fit best are tried in full. The trials differ from each other, and the best is
// first. With `near`, a rough T_site_session, only places near that are tried.
Result<std::vector<Trial>> SearchSite(const SampledSession& sampled,
                                      std::span<Session* const> placed,
                                      const std::optional<Eigen::Isometry3d>& near,
                                      Progress& progress);

}  // namespace revisit
