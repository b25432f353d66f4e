#pragma once

#include "algorithms/scoring/truth.h"
#include "algorithms/simulation/simulated_session.h"

namespace revisit::simulation {

// What differs between two scenes, with no surfaces.
std::vector<scoring::TrueChange> ListChanges(const Scene& before, const Scene& after);

// Compares the two scenes by their objects' names, and keeps the surface that each session saw, in
// the frame of `before`. An object is required only if the other session's rays passed through a
// fair part of its place or, for a change of colour, if both saw it in colour.
scoring::Truth FindTruth(const SimulatedSession& before, const SimulatedSession& after,
                         double tolerance_m);

}  // namespace revisit::simulation
