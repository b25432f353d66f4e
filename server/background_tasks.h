#pragma once

#include <functional>
#include <memory>

#include "server/commands/flags.h"
#include "server/periodic.h"
#include "server/rpc/backend.h"

// What the server does unasked. Each goes on until its result is destroyed.
namespace revisit::server {

// Helps the store to recover from failed writes, and tells `announce` when the server's health
// changes.
std::unique_ptr<Periodic> WatchHealth(const Backend& backend,
                                      std::function<void(bool healthy)> announce);

// Deletes the open sessions that have been idle for longer than the limit.
std::unique_ptr<Periodic> ExpireIdleSessions(storage::Store& store, const Limits& limits,
                                             Metrics& metrics);

// Gives back the disk space of what has been deleted.
std::unique_ptr<Periodic> ReclaimSpace(storage::Database& database);

// Adds a backup whenever the latest is older than the period. Fails if the folder cannot be used.
Result<std::unique_ptr<Periodic>> BackUpOnSchedule(storage::Database& database,
                                                   const BackupSchedule& schedule,
                                                   Metrics& metrics);

}  // namespace revisit::server
