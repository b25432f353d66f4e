#pragma once

#include <map>
#include <string>

#include "algorithms/site/history/session_series.h"
#include "algorithms/site/open_sessions.h"

namespace revisit {

// Brings a site's sealed sessions into a series, aligning those that are not yet. Each is weighed
// before the next is aligned, so that none is aligned to one that is flagged. Those that are set
// aside are passed over.
class SessionIntake {
 public:
  SessionIntake(SiteAccess& site, Progress& progress)
      : site_(site), progress_(progress), sessions_(site), series_(progress) {}

  // False if the site's first session was rejected instead. Another intake must then start
  // anew.
  Result<bool> Take(bool may_reject_first);

  history::SessionSeries& series() { return series_; }

  // Why each of the rest could not be brought in, by its uid.
  const std::map<std::string, std::string>& problems() const { return problems_; }

 private:
  Status Admit(const SealedSession& listed);
  Status Align(const SealedSession& listed);
  Result<bool> HasNewGround(const SealedSession& listed);

  SiteAccess& site_;
  Progress& progress_;
  OpenSessions sessions_;
  history::SessionSeries series_;
  std::map<std::string, std::string> problems_;
  std::set<std::string> newcomers_;  // The uids of the members that no earlier upkeep took in.
};

}  // namespace revisit
