#include "algorithms/site/history/follow_up.h"

namespace revisit::history {
namespace {

constexpr size_t kWitnessesBefore = 3;
constexpr double kSameObject = 0.45;  // The least share of the larger box.

// Whether `later` puts an end to what `earlier` left at its place.
bool Ends(const Event& later, const Event& earlier) {
  if (later.gap.before < earlier.gap.after || !SamePlace(later, earlier)) return false;
  if (earlier.turn == Turn::kRepainted) return later.turn != Turn::kCame;
  return later.turn != Turn::kRepainted && later.turn != earlier.turn;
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

// The index of the statement from which the place was again as before. One witness outweighs one,
// and it takes two in a row to outweigh more.
std::optional<size_t> FindRelapse(const std::vector<Statement>& said) {
  for (size_t i = 1; i < said.size(); ++i) {
    if (said[i].word != Word::kAsBefore) continue;
    if (i + 1 < said.size() ? said[i + 1].word == Word::kAsBefore : i == 1) return i;
  }
  return std::nullopt;
}

// The members that found one of the event's clues are witnesses, whatever they say of its first.
void AddFinders(const Event& event, const std::vector<Clue>& clues,
                const std::vector<Standing>& standings, size_t end, std::vector<Statement>& said) {
  std::set<size_t> finders = {event.gap.after};
  for (const uint32_t clue : event.clues) finders.insert(clues[clue].after);
  std::erase_if(said, [&](const Statement& one) { return finders.contains(one.member); });
  for (const size_t member : finders) {
    if (member >= event.gap.after && member < end) {
      said.push_back({member, Word::kChanged, standings[member].weight});
    }
  }
  std::ranges::sort(said, {}, &Statement::member);
}

// A detector grows an object from a few contradicted points, so surface that merely came into view
// can pass for new, and every later session will see it. That the place was empty needs a second
// source.
Result<bool> WasSurelyEmpty(const Event& event, const std::vector<Clue>& clues,
                            std::span<const Statement> before, Archive& archive, Inquiry& inquiry) {
  const size_t first = clues[event.clues.front()].before;
  const auto is_other = [&](const Statement& one) {
    return one.member != first && one.word == Word::kAsBefore;
  };
  const auto is_by_other = [&](uint32_t clue) { return clues[clue].before != first; };
  if (std::ranges::any_of(before, is_other) || std::ranges::any_of(event.clues, is_by_other))
    return true;
  // A survey has no free space to ask about.
  if (archive.member(first).session->scans->sensors().front().kind == SensorKind::kSurvey)
    return true;
  REVISIT_ASSIGN(const Word word, inquiry.CrossExamine(first));
  return word == Word::kAsBefore;
}

// Whether the next event leaves the place as this one found it.
Result<bool> IsUndoneBy(const Event& event, const Event& next, Inquiry& inquiry) {
  if (event.turn == Turn::kCame) return true;
  if (event.turn == Turn::kWent) return SharedOfLarger(event, next) > kSameObject;
  REVISIT_ASSIGN(const Word word, inquiry.Ask(next.gap.after));
  return next.turn == Turn::kRepainted && word == Word::kAsBefore;
}

Event Undoing(const Event& event, std::span<const Statement> relapse) {
  Event undoing = event;
  if (event.turn != Turn::kRepainted) {
    undoing.turn = event.turn == Turn::kCame ? Turn::kWent : Turn::kCame;
  }
  undoing.gap = event.undone.value();
  undoing.undone.reset();
  undoing.statements.assign(relapse.begin(), relapse.end());
  for (Statement& one : undoing.statements) {
    one.word = one.word == Word::kChanged ? Word::kAsBefore : Word::kChanged;
  }
  return undoing;
}

}  // namespace

Status FollowUp(Archive& archive, const std::vector<Standing>& standings,
                const std::vector<Clue>& clues, std::vector<Event>& events) {
  const std::vector<size_t> firsts = LinkEvents(events);
  for (size_t i = 0; i < firsts.size(); ++i) {
    REVISIT_TRY(archive.progress().Check());
    Event& event = events[i];
    Inquiry inquiry(archive, clues[event.clues.front()]);
    const size_t end = event.next ? events[*event.next].gap.after : archive.size();
    REVISIT_ASSIGN(std::vector<Statement> before,
                   Hear(inquiry, standings, static_cast<int>(event.gap.before) - 1,
                        static_cast<int>(firsts[i]) - 1, kWitnessesBefore - 1));
    before.push_back({event.gap.before, Word::kAsBefore, standings[event.gap.before].weight});
    REVISIT_ASSIGN(std::vector<Statement> said,
                   Hear(inquiry, standings, event.gap.after, end, SIZE_MAX));
    AddFinders(event, clues, standings, end, said);

    const size_t held = FindRelapse(said).value_or(said.size());
    event.statements.assign(said.begin(), said.begin() + held);
    event.confidence = ReviseConfidence(event.confidence, before, event.statements);
    if (event.turn == Turn::kCame) {
      REVISIT_ASSIGN(const bool was_empty, WasSurelyEmpty(event, clues, before, archive, inquiry));
      if (!was_empty) event.confidence = std::min(event.confidence, kDoubtful);
    }
    if (event.next) {
      REVISIT_ASSIGN(const bool undone, IsUndoneBy(event, events[*event.next], inquiry));
      if (undone) event.undone = events[*event.next].gap;
    } else if (held < said.size()) {
      event.undone = {said[held - 1].member, said[held].member};
      if (event.confirmed()) {
        Event undoing = Undoing(event, std::span(said).subspan(held));
        event.next = events.size();
        events.push_back(std::move(undoing));
        continue;
      }
    }
    if (!events[i].confirmed()) events[i].statements = std::move(said);
  }
  return {};
}

}  // namespace revisit::history
