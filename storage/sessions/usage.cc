#include "storage/sessions/usage.h"

#include "proto/limit_errors.h"
#include "proto/names.h"

namespace revisit::storage {

void UsageLedger::Add(const std::string& robot, Usage usage) {
  const std::lock_guard lock(mutex_);
  AddLocked(robot, usage);
}

Status UsageLedger::Commit(Database& database, const Batch& batch, const std::string& robot,
                           Usage change) {
  {
    // Counted before the write, so that two writes at once cannot both take the last room.
    const std::lock_guard lock(mutex_);
    REVISIT_TRY(CheckLocked(robot, change));
    AddLocked(robot, change);
  }
  Status committed = database.Commit(batch);
  if (!committed.ok()) Add(robot, -change);
  return committed;
}

Usage UsageLedger::total() const {
  const std::lock_guard lock(mutex_);
  return total_;
}

Status UsageLedger::CheckLocked(const std::string& robot, Usage change) const {
  const auto found = robots_.find(robot);
  const Usage now = found == robots_.end() ? Usage() : found->second;
  if (change.open_sessions > 0 && now.open_sessions + change.open_sessions > most_.open_sessions) {
    return proto::OverLimit(
        "robot " + proto::Quoted(robot) + " has too many open sessions; seal or delete some",
        proto::kOpenSessionsLimit, most_.open_sessions);
  }
  if (change.bytes > 0 && now.bytes + change.bytes > most_.bytes) {
    return proto::OverLimit(
        "robot " + proto::Quoted(robot) + " has stored too much; delete some of its sessions",
        proto::kStoredBytesLimit, most_.bytes);
  }
  return {};
}

void UsageLedger::AddLocked(const std::string& robot, Usage usage) {
  Usage& own = robots_[robot];
  for (Usage* sum : {&own, &total_}) {
    sum->open_sessions += usage.open_sessions;
    sum->bytes += usage.bytes;
  }
  if (own.open_sessions == 0 && own.bytes == 0) robots_.erase(robot);
}

}  // namespace revisit::storage
