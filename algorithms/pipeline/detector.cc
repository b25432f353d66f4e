#include "algorithms/pipeline/detector.h"

#include <fmt/format.h>

namespace revisit {

Result<ChangeSet> Detector::CompareRun(std::span<Session* const> sessions,
                                       Progress& progress) const {
  if (sessions.size() == 2) return Compare(*sessions[0], *sessions[1], progress);
  ChangeSet run{.coverage = 1};
  for (size_t step = 0; step + 1 < sessions.size(); ++step) {
    Session& before = *sessions[step];
    Session& after = *sessions[step + 1];
    REVISIT_ASSIGN(ChangeSet found, Compare(before, after, progress));
    before.cache.reset();  // A long run could not hold all its scans.
    for (Change& change : found.changes) {
      change.between = {before.name, after.name};
      run.changes.push_back(std::move(change));
    }
    for (auto& [name, bytes] : found.attachments) {
      run.attachments[fmt::format("{}-{}", step, name)] = std::move(bytes);
    }
    run.warnings.insert(run.warnings.end(), found.warnings.begin(), found.warnings.end());
    run.smallest_change_m = std::max(run.smallest_change_m, found.smallest_change_m);
    run.backdrop = std::move(found.backdrop);
    if (found.coverage > run.coverage) continue;
    run.coverage = found.coverage;
    run.unjudged = std::move(found.unjudged);
  }
  return run;
}

}  // namespace revisit
