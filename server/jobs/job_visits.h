#pragma once

#include <algorithm>
#include <list>
#include <string>
#include <vector>

#include "server/jobs/site_access.h"

namespace revisit::server {

// The sessions that a job works on, by name.
struct WantedSessions {
  std::vector<std::string> all;
  std::vector<std::string> required;  // Those of them that it cannot do without.

  bool Requires(const std::string& name) const { return std::ranges::count(required, name) > 0; }
};

// One Visit for each session that a job touches, since a Visit caches its decoded scans.
class JobVisits {
 public:
  explicit JobVisits(SiteAccess& site) : site_(site) {}

  Result<Visit*> Get(const std::string& name);

  // Bounds the memory of a job that has to align many sessions. The required ones keep theirs.
  void DropCachesExceptOf(const WantedSessions& wanted);

  void Clear() { visits_.clear(); }

 private:
  SiteAccess& site_;
  std::list<Visit> visits_;
};

// Aligns the wanted sessions if they are not yet, and returns them in their order. One that cannot
// be placed fails the call if it is required, and is otherwise left out with a warning.
//
// A site's sessions are aligned once each, in the order in which they were sealed, so the result
// does not depend on which jobs ran before.
Result<std::vector<Visit*>> PlaceSessions(const WantedSessions& wanted, SiteAccess& site,
                                          JobVisits& visits, std::vector<std::string>& warnings,
                                          Progress& progress);

}  // namespace revisit::server
