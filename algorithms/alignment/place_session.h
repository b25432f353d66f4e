#pragma once

#include <span>

#include "algorithms/alignment/trial.h"

namespace revisit {

// Decides where a session lies: where its poses say, or at a place that a search finds. A trial
// that was not fitted to the site has only its alignment. Fails with kFailedPrecondition if the
// session fits nowhere or in several places, unless its uploader vouches for the frame.
Result<Trial> PlaceSession(const SampledSession& sampled, std::span<Session* const> placed,
                           Progress& progress);

}  // namespace revisit
