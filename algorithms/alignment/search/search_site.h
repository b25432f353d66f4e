#pragma once

#include <span>

#include "algorithms/alignment/trial.h"

namespace revisit {

struct SearchScope {
  std::optional<Eigen::Isometry3d> near;  // A rough T_site_session. Far places are not tried.
  // A place that may be right. Only those that promise more are tried, which is quick.
  const Trial* to_beat = nullptr;
};

// Looks for a session's place with no help from its frame. Guesses come from images and from shape;
// the few that fit best are tried in full. The trials differ from each other, and the best is
// first.
Result<std::vector<Trial>> SearchSite(const SampledSession& sampled,
                                      std::span<Session* const> placed, const SearchScope& scope,
                                      Progress& progress);

}  // namespace revisit
