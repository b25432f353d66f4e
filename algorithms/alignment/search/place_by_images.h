#pragma once

#include <span>

#include "algorithms/alignment/sampled_session.h"

namespace revisit {

// Guesses at T_site_session, the likeliest first, after Andreasson et al. (2007). For each of a few
// scans, the similarity filter picks the site's scan with the largest share of matching SIFT
// features, and the matches' points give the pose. None if either side has no images.
Result<std::vector<Eigen::Isometry3d>> GuessByImages(const SampledSession& sampled,
                                                     std::span<Session* const> placed,
                                                     Progress& progress);

}  // namespace revisit
