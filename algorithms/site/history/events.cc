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

Result<Gap> Date(SessionSeries& series, const std::vector<Trust>& trust_levels,
                 const Observation& observation) {
  PlaceQuery query(series, observation);
  REVISIT_ASSIGN(
      const std::vector<SessionVote> votes,
      CollectVotes(query, trust_levels, observation.before, observation.after + 1, SIZE_MAX));
  size_t after = LikeliestBreakpoint(votes);
  size_t before = after - 1;
  while (votes[before].seen != Seen::kAsBefore) --before;
  while (votes[after].seen != Seen::kChanged) ++after;
  return Gap{votes[before].member, votes[after].member};
}

// Two robots that saw an object from opposite sides share only its edges.
bool Touch(const Observation& a, const Observation& b) {
  const double reach_m = 2 * std::max(a.cell_m, b.cell_m);
  const double apart_m = a.box_m.exteriorDistance(b.box_m);
  // New paint shows only on the faces that both sessions saw well.
  if (a.kind == EventKind::kRecolored)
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
std::vector<Indices> GroupAlike(const std::vector<Event>& singles,
                                const std::vector<Observation>& observations) {
  Indices order(singles.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](uint32_t i) { return singles[i].box_m.min().x(); });
  DisjointSets groups(singles.size());
  for (size_t i = 0; i < order.size(); ++i) {
    const Event& one = singles[order[i]];
    for (size_t j = i + 1; j < order.size(); ++j) {
      const Event& other = singles[order[j]];
      if (other.box_m.min().x() > one.box_m.max().x() + one.box_m.sizes().maxCoeff()) break;
      if (one.kind == other.kind && one.gap.Overlaps(other.gap) &&
          (SamePlace(one, other) || Touch(observations[order[i]], observations[order[j]]))) {
        groups.Join(order[i], order[j]);
      }
    }
  }
  return groups.Sets();
}

Event Joined(const std::vector<Event>& singles, Indices group,
             const std::vector<Observation>& observations) {
  std::ranges::stable_sort(group, {}, [&](uint32_t i) {
    return std::tuple(observations[i].after, -observations[i].box_m.volume());
  });
  Event event = singles[group.front()];
  for (const uint32_t i : group) {
    if (event.gap.Overlaps(singles[i].gap)) event.gap = event.gap.Intersection(singles[i].gap);
    event.box_m.extend(singles[i].box_m);
    event.confidence = std::max(event.confidence, observations[i].confidence);
  }
  event.observations = std::move(group);
  return event;
}

}  // namespace

bool Event::confirmed() const {
  constexpr double kMoreThanOneSession = 1.5;
  double support = 0;
  for (const SessionVote& one : votes) support += one.seen == Seen::kChanged ? one.weight : 0;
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

Result<std::vector<SessionVote>> CollectVotes(PlaceQuery& query,
                                              const std::vector<Trust>& trust_levels, int first,
                                              int end, size_t most) {
  std::vector<SessionVote> votes;
  const int step = end < first ? -1 : 1;
  for (int member = first; member != end && votes.size() < most; member += step) {
    if (trust_levels[member].flagged()) continue;
    REVISIT_ASSIGN(const Seen seen, query.Ask(member));
    if (seen != Seen::kNone) {
      votes.push_back({static_cast<size_t>(member), seen, trust_levels[member].weight});
    }
  }
  return votes;
}

Result<std::vector<Event>> FindEvents(SessionSeries& series, const std::vector<Trust>& trust_levels,
                                      const std::vector<Observation>& observations) {
  std::vector<Event> singles;
  for (const Observation& observation : observations) {
    REVISIT_TRY(series.progress().Check());
    REVISIT_ASSIGN(const Gap gap, Date(series, trust_levels, observation));
    singles.push_back({.kind = observation.kind,
                       .gap = gap,
                       .box_m = observation.box_m,
                       .cell_m = observation.cell_m});
  }
  std::vector<Event> events;
  for (Indices& group : GroupAlike(singles, observations))
    events.push_back(Joined(singles, std::move(group), observations));
  std::ranges::stable_sort(events, {}, [](const Event& event) {
    return std::tuple(event.gap.after, event.kind != EventKind::kDisappeared,
                      event.box_m.min().x());
  });
  return events;
}

}  // namespace revisit::history
