#include "algorithms/site/history/history.h"

#include "algorithms/geometry/even_sample.h"
#include "algorithms/pipeline/changed_points.h"
#include "algorithms/site/history/follow_up.h"
#include "algorithms/site/history/pair_moves.h"

namespace revisit::history {
namespace {

constexpr size_t kMostEntryPoints = 2000;
constexpr size_t kMostListedWitnesses = 12;

// An entry in the making: one event, or the two ends of a move.
struct Draft {
  Indices events;
  Gap gap;
  std::optional<Eigen::Isometry3d> T_after_before;
};

std::vector<Draft> DraftEntries(const std::vector<Event>& events, const std::vector<Move>& moves) {
  std::vector<Draft> drafts;
  std::vector<bool> taken(events.size());
  for (const Move& move : moves) {
    drafts.push_back({{static_cast<uint32_t>(move.went), static_cast<uint32_t>(move.came)},
                      move.gap,
                      move.T_after_before});
    taken[move.went] = taken[move.came] = true;
  }
  // What only one session ever saw changed is a single, reverted entry, not one for each way.
  for (uint32_t i = 0; i < events.size(); ++i) {
    if (taken[i]) continue;
    const Event& event = events[i];
    drafts.push_back({{i}, event.gap});
    if (event.undone && event.next && !event.confirmed()) taken[*event.next] = true;
  }
  std::ranges::stable_sort(drafts, {}, [](const Draft& draft) {
    return std::pair(draft.gap.after, draft.events.front());
  });
  return drafts;
}

std::vector<Eigen::Vector3d> SurfaceOf(const Event& event,
                                       const std::vector<Observation>& observations) {
  std::vector<Eigen::Vector3d> points_m;
  for (const uint32_t observation : event.observations) {
    points_m.insert(points_m.end(), observations[observation].points_m.begin(),
                    observations[observation].points_m.end());
  }
  return EvenSample(points_m, kMostEntryPoints);
}

void AddEvent(const Event& event, const std::vector<Observation>& observations, Entry& entry) {
  (event.kind == EventKind::kDisappeared ? entry.change.before_points_m
                                         : entry.change.after_points_m) =
      SurfaceOf(event, observations);
  entry.change.confidence = std::min(entry.change.confidence, event.confidence);
  for (const SessionVote& one : event.votes) {
    std::set<size_t>& side = one.seen == Seen::kChanged ? entry.supporting : entry.opposing;
    side.insert(one.member);
    if (side.size() > kMostListedWitnesses) side.erase(std::prev(side.end()));
  }
  for (const uint32_t observation : event.observations)
    entry.detectors.insert(observations[observation].detector);
}

Entry EntryOf(const Draft& draft, const std::vector<Event>& events,
              const std::vector<Observation>& observations) {
  constexpr ChangeKind kKindOfTurn[] = {ChangeKind::kAdded, ChangeKind::kRemoved,
                                        ChangeKind::kRecolored};
  const Event& first = events[draft.events.front()];
  const Event& last = events[draft.events.back()];
  Entry entry{
      .change = {.kind = draft.events.size() == 2 ? ChangeKind::kMoved
                                                  : kKindOfTurn[static_cast<int>(first.kind)],
                 .confidence = 1,
                 .T_after_before = draft.T_after_before},
      .gap = draft.gap};
  for (const uint32_t event : draft.events) AddEvent(events[event], observations, entry);
  FinishChange(entry.change);
  // One end seen twice, and the other once, bear out a move.
  if (first.confirmed() || last.confirmed()) entry.state = EntryState::kConfirmed;
  if (first.undone && last.undone) {
    entry.state = EntryState::kReverted;
    entry.reverted = first.undone->after > last.undone->after ? first.undone : last.undone;
    entry.opposing.insert(entry.reverted->after);
  }
  return entry;
}

// An arrival whose object has moved on was not undone, and nor was a removal made good by a move.
void KeepMovedOn(const std::vector<Move>& moves, std::vector<Event>& events) {
  std::vector<bool> in_move(events.size());
  for (const Move& move : moves) in_move[move.went] = in_move[move.came] = true;
  for (size_t i = 0; i < events.size(); ++i) {
    if (events[i].next && in_move[*events[i].next] != in_move[i]) events[i].undone.reset();
  }
}

// An object's track goes on through whatever next happens where it was left, and through its
// return.
void AssignTracks(const std::vector<Draft>& drafts, const std::vector<Event>& events,
                  std::vector<Entry>& entries) {
  for (size_t i = 0; i < drafts.size(); ++i) {
    entries[i].track = i;
    const size_t start = drafts[i].events.front();
    for (size_t earlier = i; earlier-- > 0;) {
      const Event& left = events[drafts[earlier].events.back()];
      const bool follows = left.kind == EventKind::kDisappeared
                               ? left.undone && left.next == start
                               : events[start].kind != EventKind::kAppeared &&
                                     left.gap.after <= events[start].gap.before &&
                                     left.next.value_or(start) >= start &&
                                     SamePlace(left, events[start]);
      if (!follows) continue;
      entries[i].track = entries[earlier].track;
      break;
    }
  }
}

}  // namespace

Result<std::vector<Entry>> WriteHistory(SessionSeries& series,
                                        const std::vector<Trust>& trust_levels,
                                        WorkLedger& ledger) {
  std::vector<Entry> entries;
  if (series.size() == 0) return entries;
  REVISIT_ASSIGN(const std::vector<Observation> observations,
                 GatherObservations(series, trust_levels, ledger));
  series.progress().BeginStage("date");
  REVISIT_ASSIGN(std::vector<Event> events, FindEvents(series, trust_levels, observations));
  REVISIT_TRY(FollowUp(series, trust_levels, observations, events));
  REVISIT_TRY(series.SavePairCaches());

  const std::vector<Move> moves =
      PairMoves(events, observations, series.member(0).session->alignment.value().up);
  KeepMovedOn(moves, events);
  const std::vector<Draft> drafts = DraftEntries(events, moves);
  for (const Draft& draft : drafts) entries.push_back(EntryOf(draft, events, observations));
  AssignTracks(drafts, events, entries);
  return entries;
}

}  // namespace revisit::history
