#pragma once

#include <condition_variable>
#include <mutex>
#include <set>
#include <string>

#include "algorithms/site/site_access.h"

namespace revisit::server {

// Lets one job at a time do a named piece of work, such as aligning one site's sessions. It must
// outlive its leases.
class AligningTurns {
 public:
  // Gives up waiting when progress.Check() fails.
  Result<SiteAccess::Lease> Take(const std::string& site, const Progress& progress);

  bool IsTaken(const std::string& site);

 private:
  std::mutex mutex_;
  std::condition_variable released_;
  std::set<std::string> busy_sites_;
};

}  // namespace revisit::server
