#include "tests/support/detection/run_detector.h"

#include "algorithms/alignment/align_to_site.h"

namespace revisit {

Session MakeSession(std::string name, MemoryScanSource scans) {
  return {.name = std::move(name),
          .scans = std::make_shared<MemoryScanSource>(std::move(scans)),
          .layers = std::make_shared<MemoryLayerStore>()};
}

Session MakeSession(std::string name, const simulation::SimulatedSession& simulated) {
  return MakeSession(std::move(name), simulation::Record(simulated));
}

Status AlignPair(Session& before, Session& after) {
  Progress progress;
  REVISIT_TRY(AlignToSite(before, {}, progress));
  Session* const placed[] = {&before};
  return AlignToSite(after, placed, progress);
}

Result<ChangeSet> RunDetector(Session before, Session after, std::string_view detector,
                              const Settings& settings) {
  REVISIT_TRY(AlignPair(before, after));
  Progress progress;
  return Detect(detector, settings, before, after, progress);
}

Result<ChangeSet> RunDetector(const simulation::SimulatedSession& before,
                              const simulation::SimulatedSession& after, std::string_view detector,
                              const Settings& settings) {
  return RunDetector(MakeSession("before", before), MakeSession("after", after), detector,
                     settings);
}

std::vector<ChangeKind> KindsOf(const ChangeSet& found) {
  std::vector<ChangeKind> kinds;
  for (const Change& change : found.changes) kinds.push_back(change.kind);
  return kinds;
}

}  // namespace revisit
