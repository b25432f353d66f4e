#pragma once

#include <atomic>
#include <map>
#include <mutex>

#include "server/jobs/stored_site.h"

namespace revisit::server {

// The server's half of a worker's RemoteSite. The turns that it holds end with it, and so only
// after the last write of a worker that was given up on. Safe to call from many threads.
class LentSite {
 public:
  LentSite(storage::Store& store, AligningTurns& turns, Metrics& metrics, const v1::Job& attempt)
      : site_(store, turns, metrics, attempt) {}

  Status Answer(const work::Question& question, work::Answer& answer);

  // Whether the worker has done nothing for some seconds but ask for a turn that another job has.
  bool IsKeptWaiting() const;

  // Anything but an outcome.
  Status Keep(work::Delivery& delivery);

 private:
  Result<std::shared_ptr<LayerStore>> LayersOf(const work::LayerName& name);
  Result<bool> Reserve(work::Turn turn);

  StoredSite site_;
  std::atomic<int> refusals_in_a_row_ = 0;
  std::mutex mutex_;
  std::map<std::string, std::shared_ptr<LayerStore>> layers_;  // By session, once it is opened.
  std::map<work::Turn, SiteAccess::Lease> turns_;
};

}  // namespace revisit::server
