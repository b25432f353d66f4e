#include "algorithms/site/history/pair_moves.h"

#include <numbers>

#include "algorithms/geometry/upright.h"

namespace revisit::history {
namespace {

// An object's size, whichever way it is turned.
struct Build {
  double top_m = 0;  // Its level: a foot is often hidden, or lost in the floor.
  double height_m = 0;
  double width_m = 0;  // The greatest across, above its foot.
};

Build BuildOf(const Event& event, const std::vector<Observation>& observations,
              const Eigen::Vector3d& up) {
  constexpr int kHeadings = 12;
  const Eigen::Matrix3d axes = UprightAxes(up.cast<float>()).cast<double>();
  const double above_foot_m = -0.3 * (axes.row(2).cwiseAbs() * event.box_m.sizes()).value();
  Build build;
  for (int heading = 0; heading < kHeadings; ++heading) {
    const Eigen::Matrix3d turned =
        Eigen::AngleAxisd(std::numbers::pi * heading / kHeadings, Eigen::Vector3d::UnitZ()) * axes;
    Eigen::AlignedBox3d box_m;
    Eigen::AlignedBox3d body_m;
    for (const uint32_t observation : event.observations) {
      for (const Eigen::Vector3d& point_m : observations[observation].points_m) {
        const Eigen::Vector3d at_m = turned * (point_m - event.box_m.center());
        box_m.extend(at_m);
        if (at_m.z() > above_foot_m) body_m.extend(at_m);
      }
    }
    build = {up.dot(event.box_m.center()) + box_m.max().z(), box_m.sizes().z(),
             std::max(build.width_m, body_m.isEmpty() ? 0 : body_m.sizes().x())};
  }
  return build;
}

// Where little else happened at the time, that and an equal height are enough. A width is easily
// off, since a part may be hidden or the floor around taken in.
bool AreAlike(const Build& a, const Build& b, double cell_m, bool quiet_time) {
  const bool as_tall =
      std::abs(a.top_m - b.top_m) < cell_m || std::abs(a.height_m - b.height_m) < cell_m / 2;
  const double leeway_m = cell_m + (quiet_time ? 0.45 : 0.1) * std::max(a.width_m, b.width_m);
  return as_tall && std::abs(a.height_m - b.height_m) < 4 * cell_m &&
         std::abs(a.width_m - b.width_m) < leeway_m;
}

std::vector<Move> MovesOfDetectors(const std::vector<Event>& events,
                                   const std::vector<Observation>& observations,
                                   std::vector<bool>& paired) {
  // An undoing shares its observations with what it undid, but not their turn.
  std::vector<size_t> event_of(observations.size());
  for (size_t i = events.size(); i-- > 0;) {
    for (const uint32_t observation : events[i].observations) event_of[observation] = i;
  }
  std::vector<Move> moves;
  for (size_t observation = 0; observation + 1 < observations.size(); ++observation) {
    const size_t went = event_of[observation];
    const size_t came = event_of[observation + 1];
    if (!observations[observation].moved || paired[went] || paired[came] ||
        !events[went].gap.Overlaps(events[came].gap)) {
      continue;
    }
    paired[went] = paired[came] = true;
    moves.push_back({went, came, events[went].gap.Intersection(events[came].gap),
                     observations[observation].T_after_before});
  }
  return moves;
}

// Whether a detector had both ends before it and chose not to pair them, with no less to go by: it
// had their colours, or no other session has added to what it knew.
bool WereRefused(const Event& a, const Event& b, const std::vector<Observation>& observations) {
  const bool alone = a.observations.size() == 1 && b.observations.size() == 1;
  return std::ranges::any_of(a.observations, [&](uint32_t one) {
    return std::ranges::any_of(b.observations, [&](uint32_t other) {
      return observations[one].before == observations[other].before &&
             observations[one].after == observations[other].after &&
             (alone || observations[one].in_colour);
    });
  });
}

}  // namespace

std::vector<Move> PairMoves(const std::vector<Event>& events,
                            const std::vector<Observation>& observations,
                            const Eigen::Vector3d& up) {
  std::vector<bool> paired(events.size());
  std::vector<Move> moves = MovesOfDetectors(events, observations, paired);

  std::vector<Build> builds;
  for (const Event& event : events) builds.push_back(BuildOf(event, observations, up));
  const auto open = [&](EventKind kind) {
    return IndicesWhere(events.size(), [&](uint32_t i) {
      return !paired[i] && events[i].kind == kind && events[i].confidence > kDoubtful;
    });
  };
  constexpr int kFewArrivals = 4;
  const Indices arrivals = open(EventKind::kAppeared);
  std::vector<Move> guesses;
  std::vector<int> matches(events.size());
  for (const uint32_t went : open(EventKind::kDisappeared)) {
    const Event& from = events[went];
    const auto meanwhile = [&](uint32_t came) { return from.gap.Overlaps(events[came].gap); };
    const bool quiet_time = std::ranges::count_if(arrivals, meanwhile) <= kFewArrivals;
    for (const uint32_t came : arrivals) {
      const Event& to = events[came];
      if (!from.gap.Overlaps(to.gap) ||
          !AreAlike(builds[went], builds[came], std::max(from.cell_m, to.cell_m), quiet_time)) {
        continue;
      }
      ++matches[went];
      ++matches[came];
      // The widest gap, which holds the true times even if the two are not one object after all.
      guesses.push_back(
          {went,
           came,
           {std::min(from.gap.before, to.gap.before), std::max(from.gap.after, to.gap.after)}});
    }
  }
  std::ranges::copy_if(guesses, std::back_inserter(moves), [&](const Move& move) {
    return matches[move.went] == 1 && matches[move.came] == 1 &&
           !WereRefused(events[move.went], events[move.came], observations);
  });
  return moves;
}

}  // namespace revisit::history
