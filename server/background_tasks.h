#pragma once

#include <functional>
#include <memory>

#include "server/limits/limits.h"
#include "server/periodic.h"
#include "server/telemetry/metrics.h"

// What the server does unasked. Each goes on until its result is destroyed.
namespace revisit::server {

// Helps the store to recover from failed writes, and tells `announce` when its health changes.
std::unique_ptr<Periodic> WatchHealth(storage::Database& database,
                                      std::function<void(bool healthy)> announce);

// Deletes the open sessions that have been idle for longer than the limit.
std::unique_ptr<Periodic> ExpireIdleSessions(storage::Store& store, const Limits& limits,
                                             Metrics& metrics);

}  // namespace revisit::server
