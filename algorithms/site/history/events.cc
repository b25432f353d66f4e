#include "algorithms/site/history/events.h"

#include <numeric>
#include <tuple>

namespace revisit::history {
namespace {

// The volumes of what two events' boxes share, of the smaller and of the larger. A cell is added
// all round, since the box of one face has no volume.
std::array<double, 3> Volumes(const Event& a, const Event& b) {
  const double pad_m = std::max(a.cell_m, b.cell_m);
  const Eigen::AlignedBox3d one(a.box_m.min().array() - pad_m, a.box_m.max().array() + pad_m);
  const Eigen::AlignedBox3d other(b.box_m.min().array() - pad_m, b.box_m.max().array() + pad_m);
  return {one.intersects(other) ? one.intersection(other).volume() : 0,
          std::min(one.volume(), other.volume()), std::max(one.volume(), other.volume())};
}

Result<Gap> Date(Archive& archive, const std::vector<Standing>& standings, const Clue& clue) {
  Inquiry inquiry(archive, clue);
  REVISIT_ASSIGN(const std::vector<Statement> said,
                 Hear(inquiry, standings, clue.before, clue.after + 1, SIZE_MAX));
  size_t after = LikeliestBreakpoint(said);
  size_t before = after - 1;
  while (said[before].word != Word::kAsBefore) --before;
  while (said[after].word != Word::kChanged) ++after;
  return Gap{said[before].member, said[after].member};
}

// Two robots that saw an object from opposite sides share only its edges.
bool Touch(const Clue& a, const Clue& b) {
  const double reach_m = 2 * std::max(a.cell_m, b.cell_m);
  const double apart_m = a.box_m.exteriorDistance(b.box_m);
  // New paint shows only on the faces that both sessions saw well.
  if (a.turn == Turn::kRepainted)
    return apart_m < 0.4 * std::max(a.box_m.sizes().maxCoeff(), b.box_m.sizes().maxCoeff());
  if (apart_m > reach_m) return false;
  return std::ranges::any_of(a.points_m, [&](const Eigen::Vector3d& one_m) {
    const auto is_near = [&](const Eigen::Vector3d& other_m) {
      return (one_m - other_m).squaredNorm() < reach_m * reach_m;
    };
    return b.box_m.exteriorDistance(one_m) < reach_m && std::ranges::any_of(b.points_m, is_near);
  });
}

// Sweeps along x, so that only events that lie near each other are tried.
std::vector<Indices> GroupAlike(const std::vector<Event>& singles, const std::vector<Clue>& clues) {
  Indices order(singles.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](uint32_t i) { return singles[i].box_m.min().x(); });
  DisjointSets groups(singles.size());
  for (size_t i = 0; i < order.size(); ++i) {
    const Event& one = singles[order[i]];
    for (size_t j = i + 1; j < order.size(); ++j) {
      const Event& other = singles[order[j]];
      if (other.box_m.min().x() > one.box_m.max().x() + one.box_m.sizes().maxCoeff()) break;
      if (one.turn == other.turn && one.gap.Overlaps(other.gap) &&
          (SamePlace(one, other) || Touch(clues[order[i]], clues[order[j]]))) {
        groups.Join(order[i], order[j]);
      }
    }
  }
  return groups.Sets();
}

Event Joined(const std::vector<Event>& singles, Indices group, const std::vector<Clue>& clues) {
  std::ranges::stable_sort(
      group, {}, [&](uint32_t i) { return std::tuple(clues[i].after, -clues[i].box_m.volume()); });
  Event event = singles[group.front()];
  for (const uint32_t i : group) {
    if (event.gap.Overlaps(singles[i].gap)) event.gap = event.gap.Intersection(singles[i].gap);
    event.box_m.extend(singles[i].box_m);
    event.confidence = std::max(event.confidence, clues[i].confidence);
  }
  event.clues = std::move(group);
  return event;
}

}  // namespace

bool Event::confirmed() const {
  constexpr double kMoreThanOneSession = 1.5;
  double support = 0;
  for (const Statement& one : statements) support += one.word == Word::kChanged ? one.weight : 0;
  return support >= kMoreThanOneSession && confidence >= 0.95;
}

double SharedOfSmaller(const Event& a, const Event& b) {
  const auto [shared, smaller, larger] = Volumes(a, b);
  return shared / smaller;
}

double SharedOfLarger(const Event& a, const Event& b) {
  const auto [shared, smaller, larger] = Volumes(a, b);
  return shared / larger;
}

Result<std::vector<Statement>> Hear(Inquiry& inquiry, const std::vector<Standing>& standings,
                                    int first, int end, size_t most) {
  std::vector<Statement> said;
  const int step = end < first ? -1 : 1;
  for (int member = first; member != end && said.size() < most; member += step) {
    if (standings[member].flagged()) continue;
    REVISIT_ASSIGN(const Word word, inquiry.Ask(member));
    if (word != Word::kNone) {
      said.push_back({static_cast<size_t>(member), word, standings[member].weight});
    }
  }
  return said;
}

Result<std::vector<Event>> FindEvents(Archive& archive, const std::vector<Standing>& standings,
                                      const std::vector<Clue>& clues) {
  std::vector<Event> singles;
  for (const Clue& clue : clues) {
    REVISIT_TRY(archive.progress().Check());
    REVISIT_ASSIGN(const Gap gap, Date(archive, standings, clue));
    singles.push_back({.turn = clue.turn, .gap = gap, .box_m = clue.box_m, .cell_m = clue.cell_m});
  }
  std::vector<Event> events;
  for (Indices& group : GroupAlike(singles, clues))
    events.push_back(Joined(singles, std::move(group), clues));
  std::ranges::stable_sort(events, {}, [](const Event& event) {
    return std::tuple(event.gap.after, event.turn != Turn::kWent, event.box_m.min().x());
  });
  return events;
}

}  // namespace revisit::history
