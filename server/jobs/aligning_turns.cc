#include "server/jobs/aligning_turns.h"

namespace revisit::server {

Result<SiteAccess::Lease> AligningTurns::Take(const std::string& site, const Progress& progress) {
  constexpr auto kCheckPeriod = std::chrono::milliseconds(100);
  {
    std::unique_lock lock(mutex_);
    while (!busy_sites_.insert(site).second) {
      REVISIT_TRY(progress.Check());
      released_.wait_for(lock, kCheckPeriod);
    }
  }
  return SiteAccess::Lease(nullptr, [this, site](void*) {
    const std::lock_guard lock(mutex_);
    busy_sites_.erase(site);
    released_.notify_all();
  });
}

bool AligningTurns::IsTaken(const std::string& site) {
  const std::lock_guard lock(mutex_);
  return busy_sites_.contains(site);
}

}  // namespace revisit::server
