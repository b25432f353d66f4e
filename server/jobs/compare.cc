#include "server/jobs/compare.h"

#include "algorithms/detectors/registry.h"
#include "algorithms/site/open_sessions.h"

namespace revisit::server {

Result<ChangeSet> RunComparison(const v1::Comparison& comparison, SiteAccess& site,
                                Progress& progress) {
  const std::vector<std::string> ends = {comparison.before(), comparison.after()};
  WantedSessions wanted = {.all = ends, .required = ends};
  wanted.all.insert(wanted.all.begin() + 1, comparison.between().begin(),
                    comparison.between().end());

  OpenSessions sessions(site);
  std::vector<std::string> warnings;
  REVISIT_ASSIGN(const std::vector<Session*> run,
                 PlaceSessions(wanted, site, sessions, warnings, progress));
  const Settings settings(comparison.options().begin(), comparison.options().end());
  REVISIT_ASSIGN(ChangeSet found, Detect(comparison.detector(), settings, run, progress));
  found.warnings.insert(found.warnings.begin(), warnings.begin(), warnings.end());
  return found;
}

}  // namespace revisit::server
