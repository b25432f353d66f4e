#pragma once

#include <algorithm>
#include <list>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "algorithms/site/site_access.h"

namespace revisit {

// The sessions that a job works on, by name.
struct WantedSessions {
  std::vector<std::string> all;
  std::vector<std::string> required;  // Those of them that it cannot do without.
  // Those that nothing should be aligned to, if the job knows better than their stored flags.
  std::optional<std::set<std::string>> distrusted;

  bool Requires(const std::string& name) const { return std::ranges::count(required, name) > 0; }
  bool Shuns(const SealedSession& listed) const {
    return listed.set_aside && std::ranges::count(all, listed.name) == 0;
  }
};

// A session as it is stored, ready for the algorithms.
Result<Session> OpenStored(SiteAccess& site, const std::string& name);

// One Session for each session that a job touches, since a Session caches its decoded scans.
class OpenSessions {
 public:
  explicit OpenSessions(SiteAccess& site) : site_(site) {}

  // One whose scans were dropped comes as a survey. The pointer lasts as long as this object.
  Result<Session*> Get(const std::string& name);

  // Bounds the memory of a job that has to align many sessions. The required ones keep theirs.
  void DropCachesExceptOf(const WantedSessions& wanted);

  // Takes up the alignments that other jobs have stored meanwhile.
  Status Refresh();

 private:
  Result<Session> Open(const std::string& name);

  SiteAccess& site_;
  std::optional<std::set<std::string>> dropped_;
  std::list<Session> sessions_;
};

// Aligns the wanted sessions if they are not yet, and returns them in their order. One that cannot
// be placed fails the call if it is required, and is otherwise left out with a warning.
//
// A site's sessions are aligned once each, in the order in which they were sealed, so the result
// does not depend on which jobs ran before.
Result<std::vector<Session*>> PlaceSessions(const WantedSessions& wanted, SiteAccess& site,
                                            OpenSessions& sessions,
                                            std::vector<std::string>& warnings, Progress& progress);

}  // namespace revisit
