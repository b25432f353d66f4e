#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <string>

#include "storage/database/database.h"

namespace revisit::storage {

// What one robot has in the store, or a change to that.
struct Usage {
  int64_t open_sessions = 0;
  int64_t bytes = 0;  // Of scans.

  Usage operator-() const { return {-open_sessions, -bytes}; }
};

inline constexpr Usage kAnyUsage = {INT64_MAX, INT64_MAX};

// Each robot's usage, kept in memory beside the sessions. Safe to call from many threads.
class UsageLedger {
 public:
  explicit UsageLedger(Usage most) : most_(most) {}

  // Counts what is in the store already, even if it is over the limits.
  void Add(const std::string& robot, Usage usage);

  // Commits a batch that changes the robot's usage, unless it would grow past a limit.
  Status Commit(Database& database, const Batch& batch, const std::string& robot, Usage change);

  Usage total() const;

 private:
  Status CheckLocked(const std::string& robot, Usage change) const;
  void AddLocked(const std::string& robot, Usage usage);

  const Usage most_;
  mutable std::mutex mutex_;
  std::map<std::string, Usage> robots_;
  Usage total_;
};

}  // namespace revisit::storage
