#include "tests/support/detection/run_detector.h"

#include "algorithms/alignment/align_to_site.h"

namespace revisit {

Visit MakeVisit(std::string name, MemoryScanSource scans) {
  return {.name = std::move(name),
          .scans = std::make_shared<MemoryScanSource>(std::move(scans)),
          .layers = std::make_shared<MemoryLayerStore>()};
}

Visit MakeVisit(std::string name, const simulation::SimulatedVisit& simulated) {
  return MakeVisit(std::move(name), simulation::Record(simulated));
}

Status AlignPair(Visit& before, Visit& after) {
  Progress progress;
  REVISIT_TRY(AlignToSite(before, {}, progress));
  Visit* const placed[] = {&before};
  return AlignToSite(after, placed, progress);
}

Result<ChangeSet> RunDetector(Visit before, Visit after, std::string_view detector,
                              const Settings& settings) {
  REVISIT_TRY(AlignPair(before, after));
  Progress progress;
  return Detect(detector, settings, before, after, progress);
}

Result<ChangeSet> RunDetector(const simulation::SimulatedVisit& before,
                              const simulation::SimulatedVisit& after, std::string_view detector,
                              const Settings& settings) {
  return RunDetector(MakeVisit("before", before), MakeVisit("after", after), detector, settings);
}

std::vector<ChangeKind> KindsOf(const ChangeSet& found) {
  std::vector<ChangeKind> kinds;
  for (const Change& change : found.changes) kinds.push_back(change.kind);
  return kinds;
}

}  // namespace revisit
