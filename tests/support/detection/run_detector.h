#pragma once

#include <memory>
#include <string>

#include "algorithms/detectors/registry.h"
#include "algorithms/scoring/score.h"
#include "algorithms/simulation/places.h"

// Runs the algorithms on scans in memory, as a job does on stored ones.
namespace revisit {

Session MakeSession(std::string name, MemoryScanSource scans);
Session MakeSession(std::string name, const simulation::SimulatedSession& simulated);

// Founds a site with `before`, and aligns `after` to it.
Status AlignPair(Session& before, Session& after);

// Aligns the two, and detects.
Result<ChangeSet> RunDetector(Session before, Session after,
                              std::string_view detector = kDefaultDetector,
                              const Settings& settings = {});
Result<ChangeSet> RunDetector(const simulation::SimulatedSession& before,
                              const simulation::SimulatedSession& after,
                              std::string_view detector = kDefaultDetector,
                              const Settings& settings = {});

std::vector<ChangeKind> KindsOf(const ChangeSet& found);

}  // namespace revisit
