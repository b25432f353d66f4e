#pragma once

#include <set>

#include "algorithms/geometry/clusters.h"
#include "algorithms/site/history/evidence.h"

namespace revisit::history {

// Between which two members something happened.
struct Gap {
  size_t before = 0;  // The last that saw the place as it was.
  size_t after = 0;   // The first that saw it changed.

  bool operator==(const Gap&) const = default;
  bool Overlaps(const Gap& other) const { return before < other.after && other.before < after; }
  Gap Intersection(const Gap& other) const {
    return {std::max(before, other.before), std::min(after, other.after)};
  }
};

inline constexpr double kDoubtful = 0.5;  // A confidence.

// One thing that happened at one place, with all the observations to it.
struct Event {
  EventKind kind = EventKind::kAppeared;
  Gap gap;
  Indices observations;  // The first is the one that witnesses are asked about.
  Eigen::AlignedBox3d box_m;
  float cell_m = 0;

  double confidence = 0;
  std::vector<SessionVote> votes;  // From gap.after on, for as long as it held.
  std::optional<size_t> next;      // The event that ended it.
  std::optional<Gap> undone;       // When the place was again as before.

  bool confirmed() const;
};

// Dates each observation by the members between its two, and joins the observations to one thing.
// Oldest first.
Result<std::vector<Event>> FindEvents(SessionSeries& series, const std::vector<Trust>& trust_levels,
                                      const std::vector<Observation>& observations);

// The votes of the members from `first` up to but not including `end` that have any to make.
// With `end` below `first`, it goes back in time. It stops at `most`.
Result<std::vector<SessionVote>> CollectVotes(PlaceQuery& query,
                                              const std::vector<Trust>& trust_levels, int first,
                                              int end, size_t most);

// The share of the smaller box, or of the larger, that the two have in common.
double SharedOfSmaller(const Event& a, const Event& b);
double SharedOfLarger(const Event& a, const Event& b);

inline bool SamePlace(const Event& a, const Event& b) { return SharedOfSmaller(a, b) > 0.4; }

}  // namespace revisit::history
