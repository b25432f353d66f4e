#include "algorithms/site/history/follow_up.h"

namespace revisit::history {
namespace {

constexpr size_t kWitnessesBefore = 3;
constexpr double kSameObject = 0.45;  // The least share of the larger box.

// Whether `later` puts an end to what `earlier` left at its place.
bool Ends(const Event& later, const Event& earlier) {
  if (later.gap.before < earlier.gap.after || !SamePlace(later, earlier)) return false;
  if (earlier.kind == EventKind::kRecolored) return later.kind != EventKind::kAppeared;
  return later.kind != EventKind::kRecolored && later.kind != earlier.kind;
}

// The first member whose word on an event counts: before it, the place was in a third state.
std::vector<size_t> LinkEvents(std::vector<Event>& events) {
  std::vector<size_t> firsts(events.size());
  for (size_t i = 0; i < events.size(); ++i) {
    for (size_t later = i + 1; later < events.size() && !events[i].next; ++later) {
      if (!Ends(events[later], events[i])) continue;
      events[i].next = later;
      firsts[later] = std::max(firsts[later], events[i].gap.after);
    }
  }
  return firsts;
}

// The index of the vote from which the place was again as before. One witness outweighs one,
// and it takes two in a row to outweigh more.
std::optional<size_t> FindRelapse(const std::vector<SessionVote>& votes) {
  for (size_t i = 1; i < votes.size(); ++i) {
    if (votes[i].seen != Seen::kAsBefore) continue;
    if (i + 1 < votes.size() ? votes[i + 1].seen == Seen::kAsBefore : i == 1) return i;
  }
  return std::nullopt;
}

// The members that found one of the event's observations are witnesses, whatever they say of its
// first.
void AddFinders(const Event& event, const std::vector<Observation>& observations,
                const std::vector<Trust>& trust_levels, size_t end,
                std::vector<SessionVote>& votes) {
  std::set<size_t> finders = {event.gap.after};
  for (const uint32_t observation : event.observations)
    finders.insert(observations[observation].after);
  std::erase_if(votes, [&](const SessionVote& one) { return finders.contains(one.member); });
  for (const size_t member : finders) {
    if (member >= event.gap.after && member < end) {
      votes.push_back({member, Seen::kChanged, trust_levels[member].weight});
    }
  }
  std::ranges::sort(votes, {}, &SessionVote::member);
}

// A detector grows an object from a few contradicted points, so surface that merely came into view
// can pass for new, and every later session will see it. That the place was empty needs a second
// source.
Result<bool> WasSurelyEmpty(const Event& event, const std::vector<Observation>& observations,
                            std::span<const SessionVote> before, SessionSeries& series,
                            PlaceQuery& query) {
  const size_t first = observations[event.observations.front()].before;
  const auto is_other = [&](const SessionVote& one) {
    return one.member != first && one.seen == Seen::kAsBefore;
  };
  const auto is_by_other = [&](uint32_t observation) {
    return observations[observation].before != first;
  };
  if (std::ranges::any_of(before, is_other) || std::ranges::any_of(event.observations, is_by_other))
    return true;
  // A survey has no free space to ask about.
  if (series.member(first).is_survey) return true;
  REVISIT_ASSIGN(const Seen seen, query.AskStoredLayers(first));
  return seen == Seen::kAsBefore;
}

// The most confidence that an addition gets without that. What the detector was sure of stays
// likely, but further witnesses cannot confirm it.
double MostConfidenceUnlessEmpty(const Event& event, const std::vector<Observation>& observations) {
  constexpr double kSureWitness = 0.98;
  constexpr double kShortOfConfirmed = 0.9;
  if (observations[event.observations.front()].confidence < kSureWitness) return kDoubtful;
  return event.votes.size() > 1 ? kShortOfConfirmed : 1;
}

// Whether the next event leaves the place as this one found it.
Result<bool> IsUndoneBy(const Event& event, const Event& next, PlaceQuery& query) {
  if (event.kind == EventKind::kAppeared) return true;
  if (event.kind == EventKind::kDisappeared) return SharedOfLarger(event, next) > kSameObject;
  REVISIT_ASSIGN(const Seen seen, query.Ask(next.gap.after));
  return next.kind == EventKind::kRecolored && seen == Seen::kAsBefore;
}

Event Undoing(const Event& event, std::span<const SessionVote> relapse) {
  Event undoing = event;
  if (event.kind != EventKind::kRecolored) {
    undoing.kind =
        event.kind == EventKind::kAppeared ? EventKind::kDisappeared : EventKind::kAppeared;
  }
  undoing.gap = event.undone.value();
  undoing.undone.reset();
  undoing.votes.assign(relapse.begin(), relapse.end());
  for (SessionVote& one : undoing.votes) {
    one.seen = one.seen == Seen::kChanged ? Seen::kAsBefore : Seen::kChanged;
  }
  return undoing;
}

}  // namespace

Status FollowUp(SessionSeries& series, const std::vector<Trust>& trust_levels,
                const std::vector<Observation>& observations, std::vector<Event>& events) {
  const std::vector<size_t> firsts = LinkEvents(events);
  for (size_t i = 0; i < firsts.size(); ++i) {
    REVISIT_TRY(series.progress().Check());
    Event& event = events[i];
    PlaceQuery query(series, observations[event.observations.front()]);
    const size_t end = event.next ? events[*event.next].gap.after : series.size();
    REVISIT_ASSIGN(std::vector<SessionVote> before,
                   CollectVotes(query, trust_levels, static_cast<int>(event.gap.before) - 1,
                                static_cast<int>(firsts[i]) - 1, kWitnessesBefore - 1));
    before.push_back({event.gap.before, Seen::kAsBefore, trust_levels[event.gap.before].weight});
    REVISIT_ASSIGN(std::vector<SessionVote> votes,
                   CollectVotes(query, trust_levels, event.gap.after, end, SIZE_MAX));
    AddFinders(event, observations, trust_levels, end, votes);

    const size_t held = FindRelapse(votes).value_or(votes.size());
    event.votes.assign(votes.begin(), votes.begin() + held);
    event.confidence = ReviseConfidence(event.confidence, before, event.votes);
    if (event.kind == EventKind::kAppeared) {
      REVISIT_ASSIGN(const bool was_empty,
                     WasSurelyEmpty(event, observations, before, series, query));
      if (!was_empty) {
        event.confidence =
            std::min(event.confidence, MostConfidenceUnlessEmpty(event, observations));
      }
    }
    if (event.next) {
      REVISIT_ASSIGN(const bool undone, IsUndoneBy(event, events[*event.next], query));
      if (undone) event.undone = events[*event.next].gap;
    } else if (held < votes.size()) {
      event.undone = {votes[held - 1].member, votes[held].member};
      if (event.confirmed()) {
        Event undoing = Undoing(event, std::span(votes).subspan(held));
        event.next = events.size();
        events.push_back(std::move(undoing));
        continue;
      }
    }
    if (!events[i].confirmed()) events[i].votes = std::move(votes);
  }
  return {};
}

}  // namespace revisit::history
