#pragma once

#include "algorithms/alignment/trial.h"

// What a trial's figures mean. docs/alignment.md gives the reasons.
namespace revisit {

// The session touches too little of the site to be checked, and contradicts none of it.
bool IsNewGround(const Trial& given);

// The given pose may be right, and what disagrees may be change.
bool IsPlausible(const Trial& given);

// It is so plausible that a quick search for a better place will do.
bool IsLikely(const Trial& given);

// It fits so well that no other place is looked for.
bool IsBeyondDoubt(const SampledSession& sampled, const Trial& given);

// A place that was searched for fits well enough to be believed with no other word for it.
bool IsConvincing(const Trial& found);

// The found place explains most of what disagrees at the given one, and not by one moved object.
bool IsClearlyBetter(const SampledSession& sampled, const Trial& found, const Trial& given);

// The other place fits about as well as the best.
bool IsRival(const Trial& other, const Trial& best);

// Orders the places that a search found.
double ScoreOf(const Trial& found);

}  // namespace revisit
