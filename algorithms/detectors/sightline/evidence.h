#pragma once

#include <vector>

#include "algorithms/detectors/sightline/side.h"

namespace revisit::sightline {

// What became of one surfel of a session, as far as the other session can tell.
enum class Fate : uint8_t {
  kShared,        // The other session has surface there too.
  kUnjudged,      // The other session did not look there.
  kPassingBy,     // Its own session also saw through it, so it was on the move.
  kContradicted,  // The other session saw through it.
};

struct Evidence {
  std::vector<Fate> fates;  // One for each surfel.

  // The surfels in and around contradicted surface that the other session lacks. Only these were
  // judged one by one, and only these can become part of an object.
  Indices examined;
  std::vector<Votes> own_votes;    // For each surfel. Zero unless it was examined.
  std::vector<Votes> other_votes;  // Likewise.
};

// Judges the surface of `own` by the rays of both sessions.
Result<Evidence> GatherEvidence(const Side& own, const Side& other, Progress& progress);

}  // namespace revisit::sightline
