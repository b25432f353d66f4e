#pragma once

#include <span>

#include "algorithms/site/history/place_query.h"

// Weighs witnesses by the posterior model of Luft et al. A place is one cell, and a session is a
// few rays at it, however many points it has there: its errors are all of one piece.
namespace revisit::history {

struct SessionVote {
  size_t member = 0;
  Seen seen = Seen::kNone;
  double weight = 0;
};

// The logarithm of how much likelier the votes are if the place changed between the two
// groups.
double LogBayesFactor(std::span<const SessionVote> before, std::span<const SessionVote> after);

// The index of the first vote after the likeliest change. There must be two or more.
size_t LikeliestBreakpoint(std::span<const SessionVote> votes);

// A detector's confidence, which rests on one session on each side, in the light of all of them.
double ReviseConfidence(double confidence, std::span<const SessionVote> before,
                        std::span<const SessionVote> after);

}  // namespace revisit::history
