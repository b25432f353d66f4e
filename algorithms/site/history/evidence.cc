#include "algorithms/site/history/evidence.h"

#include <cmath>

#include "algorithms/layers/counts/belief.h"

namespace revisit::history {
namespace {

posterior::Belief BeliefOf(std::span<const SessionVote> votes) {
  constexpr double kRaysPerSession = 4;
  posterior::Counts counts;
  for (const SessionVote& vote : votes) {
    const auto rays = static_cast<uint32_t>(std::lround(kRaysPerSession * vote.weight));
    counts += {.hits = vote.seen == Seen::kChanged ? rays : 0, .passes = rays};
  }
  return {posterior::Model::kReflection, counts};
}

}  // namespace

double LogBayesFactor(std::span<const SessionVote> before, std::span<const SessionVote> after) {
  const posterior::Belief earlier = BeliefOf(before);
  const posterior::Belief later = BeliefOf(after);
  const double for_any_change = -earlier.LogOverlap(later);
  return later.Mean() > earlier.Mean() ? for_any_change : -std::abs(for_any_change);
}

size_t LikeliestBreakpoint(std::span<const SessionVote> votes) {
  const auto factor_at = [&](size_t split) {
    return LogBayesFactor(votes.first(split), votes.subspan(split));
  };
  size_t best = 1;
  for (size_t split = 2; split < votes.size(); ++split) {
    if (factor_at(split) > factor_at(best)) best = split;
  }
  return best;
}

double ReviseConfidence(double confidence, std::span<const SessionVote> before,
                        std::span<const SessionVote> after) {
  const SessionVote pair[] = {{0, Seen::kAsBefore, 1}, {1, Seen::kChanged, 1}};
  const double prior = std::clamp(confidence, 0.01, 0.99);
  const double log_odds = std::log(prior / (1 - prior)) + LogBayesFactor(before, after) -
                          LogBayesFactor({pair, 1}, {pair + 1, 1});
  return 1 / (1 + std::exp(-log_odds));
}

}  // namespace revisit::history
