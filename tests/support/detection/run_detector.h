#pragma once

#include <memory>
#include <string>

#include "algorithms/detectors/registry.h"
#include "algorithms/scoring/score.h"
#include "algorithms/simulation/places.h"

// Runs the algorithms on scans in memory, as a job does on stored ones.
namespace revisit {

Visit MakeVisit(std::string name, MemoryScanSource scans);
Visit MakeVisit(std::string name, const simulation::SimulatedVisit& simulated);

// Founds a site with `before`, and aligns `after` to it.
Status AlignPair(Visit& before, Visit& after);

// Aligns the two, and detects.
Result<ChangeSet> RunDetector(Visit before, Visit after,
                              std::string_view detector = kDefaultDetector,
                              const Settings& settings = {});
Result<ChangeSet> RunDetector(const simulation::SimulatedVisit& before,
                              const simulation::SimulatedVisit& after,
                              std::string_view detector = kDefaultDetector,
                              const Settings& settings = {});

std::vector<ChangeKind> KindsOf(const ChangeSet& found);

}  // namespace revisit
