#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "algorithms/scoring/truth.h"
#include "algorithms/simulation/simulated_session.h"

// Ready-made places, furnished and changed at random.
//
//   const SessionPair pair = Pair(Room({.seed = 3, .scans = 12, .sensors = {DepthCamera{160,
//   120}}}));
//   ... detect between pair.before and pair.after ...
//   const scoring::Score score = scoring::ScoreChanges(change_set, pair.truth);
namespace revisit::simulation {

struct PlaceOptions {
  uint64_t seed = 1;
  int sessions = 2;          // A day apart.
  std::optional<int> scans;  // In each session. The place has a default.
  // From each session to the next: removed, added, moved and recolored in turn, while room remains.
  int changes = 8;
  std::vector<SensorModel> sensors;  // The sessions take them in turn. The place has a default.
  bool passers_by = true;
  double pose_error = 1;  // Scales the jitter of every session, and the drift of all but the first.
};

// The scenes depend only on the seed and the number of changes. Edit the plans freely.
struct Place {
  std::vector<SessionPlan> sessions;
  double tolerance_m = 0;  // For scoring.
};

Place Room(const PlaceOptions& options);       // 6 x 5 m, by default 36 scans of a DepthCamera.
Place Warehouse(const PlaceOptions& options);  // 30 x 18 m, by default 40 of a SpinningLidar.
Place Street(const PlaceOptions& options);     // 80 m with traffic, likewise.

struct SessionPair {
  SimulatedSession before;
  SimulatedSession after;
  scoring::Truth truth;
};

// Two of the place's sessions, and what changed between them.
SessionPair Pair(const Place& place, size_t before = 0, size_t after = 1);

}  // namespace revisit::simulation
