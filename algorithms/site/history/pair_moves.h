#pragma once

#include "algorithms/site/history/events.h"

namespace revisit::history {

// Two events that are the ends of one move.
struct Move {
  size_t went = 0;
  size_t came = 0;
  Gap gap;
  std::optional<Eigen::Isometry3d> T_after_before;
};

// Pairs the events that a detector saw as one move. Of the rest, whose ends may have been seen by
// different robots, it pairs those of one time and size that have no look-alike.
std::vector<Move> PairMoves(const std::vector<Event>& events,
                            const std::vector<Observation>& observations,
                            const Eigen::Vector3d& up);

}  // namespace revisit::history
