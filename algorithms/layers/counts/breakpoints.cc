#include "algorithms/layers/counts/breakpoints.h"

#include <cmath>

namespace revisit::posterior {
namespace {

// A stream keeps this many candidate breakpoints, so that an update takes bounded time and memory.
constexpr size_t kStreamCandidates = 24;

Period Joined(std::span<const Period> periods) {
  Period joined = periods.front();
  for (const Period& later : periods.subspan(1)) joined.Extend(later);
  return joined;
}

void SplitInto(std::span<const Period> epochs, const BreakpointRule& rule, bool may_split,
               std::vector<Period>& periods) {
  std::optional<size_t> split = may_split ? BestBreakpoint(epochs, rule) : std::nullopt;
  // A change that is soon undone is diluted on either side of any one breakpoint.
  for (size_t i = 1; !split && rule.search == Search::kRecursive && i < epochs.size(); ++i) {
    if (rule.Gain(epochs[i - 1].counts, epochs[i].counts) > 0) split = i;
  }
  if (!split) return periods.push_back(Joined(epochs));
  SplitInto(epochs.first(*split), rule, rule.search == Search::kRecursive, periods);
  SplitInto(epochs.subspan(*split), rule, rule.search == Search::kRecursive, periods);
}

// The pair of neighbours that is shortest for its age, so that recent times stay sharp.
size_t PairToJoin(std::span<const Period> open) {
  const auto cost = [&](size_t i) {
    return (open[i + 1].last - open[i].first + 1.0) / (open.back().last - open[i].first + 1);
  };
  size_t best = 0;
  for (size_t i = 1; i + 1 < open.size(); ++i) best = cost(i) < cost(best) ? i : best;
  return best;
}

}  // namespace

double CrossValidatedP1(Model model) { return model == Model::kReflection ? 0.005 : 1e-5; }

double BreakpointRule::Gain(const Counts& before, const Counts& after) const {
  const Belief earlier(model, before);
  const Belief later(model, after);
  Counts all = before;
  all += after;
  switch (measure) {
    case Measure::kProbabilistic:
      return std::log(p1) - earlier.LogOverlap(later);
    case Measure::kBic:  // Equation 6, with one parameter against three.
      return 2 * (earlier.LogPeakLikelihood() + later.LogPeakLikelihood() -
                  Belief(model, all).LogPeakLikelihood() - std::log(all.passes));
    case Measure::kEntropy:  // Equation 7.
      return Belief(model, all).Entropy() - later.Entropy();
    case Measure::kBinary:  // One half less equation 12.
      return -2 * (Belief(Model::kReflection, before).Mean() - 0.5) *
             (Belief(Model::kReflection, after).Mean() - 0.5);
    case Measure::kStatic:
      break;
  }
  return 0;
}

Period Period::Of(int epoch, const Counts& counts, bool surrounded) {
  Period period{.counts = counts, .first = epoch, .last = epoch, .surrounded = surrounded};
  if (counts.hits > 0) period.first_hit = period.last_hit = epoch;
  return period;
}

void Period::Extend(const Period& later) {
  counts += later.counts;
  last = later.last;
  first_hit = std::min(first_hit, later.first_hit);
  last_hit = std::max(last_hit, later.last_hit);
  surrounded |= later.surrounded;
}

std::optional<size_t> BestBreakpoint(std::span<const Period> periods, const BreakpointRule& rule) {
  if (periods.size() < 2) return std::nullopt;
  thread_local std::vector<Counts> from;  // The counts from each period on.
  from.assign(periods.size() + 1, {});
  for (size_t i = periods.size(); i-- > 0;) (from[i] = from[i + 1]) += periods[i].counts;

  std::optional<size_t> best;
  double best_gain = 0;
  Counts before;
  for (size_t i = 1; i < periods.size(); ++i) {
    const double gain = rule.Gain(before += periods[i - 1].counts, from[i]);
    if (gain <= best_gain) continue;
    best = i;
    best_gain = gain;
  }
  return best;
}

void Timeline::Add(const Period& epoch, const BreakpointRule& rule) {
  periods_.push_back(epoch);
  if (rule.search != Search::kStreaming) return;
  const auto join = [&](size_t first, size_t count) {
    periods_[first] = Joined(std::span(periods_).subspan(first, count));
    periods_.erase(periods_.begin() + first + 1, periods_.begin() + first + count);
  };
  const std::span<const Period> open = std::span(periods_).subspan(closed_);
  if (const std::optional<size_t> split = BestBreakpoint(open, rule)) {
    join(closed_++, *split);
  } else if (open.size() > kStreamCandidates) {
    join(closed_ + PairToJoin(open), 2);
  }
}

void Timeline::Close(const BreakpointRule& rule) {
  if (closed_ == periods_.size()) return;
  std::vector<Period> periods(periods_.begin(), periods_.begin() + closed_);
  SplitInto(std::span(periods_).subspan(closed_), rule, rule.search != Search::kStreaming, periods);
  periods_ = std::move(periods);
  closed_ = periods_.size();
}

}  // namespace revisit::posterior
