#pragma once

#include <array>
#include <functional>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "storage/database/database.h"
#include "storage/sessions/usage.h"

namespace revisit::storage {

// The database, and the locks that make a read and the write that follows it one step.
//
// The functions in this folder that take a Store are safe to call from many threads. What they
// write has been synced when they return, unless they say otherwise. Where a request is at fault,
// the failure's message starts with the name of its field.
class Store {
 public:
  explicit Store(std::unique_ptr<Database> database, Usage most_for_a_robot = kAnyUsage)
      : database_(std::move(database)), usage_(most_for_a_robot) {}

  Database& database() const { return *database_; }
  UsageLedger& usage() { return usage_; }

  // Guards a site's ids, jobs and set of sessions. Take it before any session's lock.
  std::unique_lock<std::mutex> LockSite(const std::string& site) { return Lock(site_locks_, site); }

  // Guards one session's record and what hangs from it. Uploads take only this one, so that
  // RocksDB can cover many robots' batches with one sync.
  std::unique_lock<std::mutex> LockSession(const std::string& site, const std::string& name) {
    return Lock(session_locks_, site + '\0' + name);
  }

  // Holds up every upload, so keep it short.
  std::vector<std::unique_lock<std::mutex>> LockAllSessions() {
    return std::vector<std::unique_lock<std::mutex>>(session_locks_.begin(), session_locks_.end());
  }

  // The sites that are being imported, which nothing else may create meanwhile. Hold the site's
  // lock to rely on the answer.
  void SetImporting(const std::string& site, bool importing) {
    const std::lock_guard lock(importing_mutex_);
    importing ? void(importing_.insert(site)) : void(importing_.erase(site));
  }
  bool IsImporting(const std::string& site) {
    const std::lock_guard lock(importing_mutex_);
    return importing_.contains(site);
  }

 private:
  using Stripes = std::array<std::mutex, 512>;

  static std::unique_lock<std::mutex> Lock(Stripes& stripes, const std::string& name) {
    return std::unique_lock(stripes[std::hash<std::string>()(name) % stripes.size()]);
  }

  std::unique_ptr<Database> database_;
  UsageLedger usage_;
  Stripes site_locks_;
  Stripes session_locks_;
  std::mutex importing_mutex_;
  std::set<std::string> importing_;
};

}  // namespace revisit::storage
