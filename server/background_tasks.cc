#include "server/background_tasks.h"

#include <algorithm>

#include "server/guarded.h"
#include "server/telemetry/log.h"
#include "storage/sessions/all_sessions.h"

namespace revisit::server {

using namespace std::chrono_literals;

std::unique_ptr<Periodic> WatchHealth(storage::Database& database,
                                      std::function<void(bool healthy)> announce) {
  auto watch = [&database, announce = std::move(announce), was_healthy = true]() mutable {
    const auto publish = [&] {
      const Status health = database.Health();
      if (health.ok() == std::exchange(was_healthy, health.ok())) return;
      health.ok()
          ? Log(LogLevel::kInfo, "the store can be written again")
          : Log(LogLevel::kError, "the store cannot be written", {{"error", health.message()}});
      announce(health.ok());
    };
    publish();  // Recovering may take a while.
    database.Recover();
    publish();
  };
  return std::make_unique<Periodic>(500ms, watch);
}

std::unique_ptr<Periodic> ExpireIdleSessions(storage::Store& store, const Limits& limits,
                                             Metrics& metrics) {
  const std::chrono::milliseconds idle = std::chrono::seconds(limits.session_idle_seconds);
  // The first round waits too, so robots have time to come back after the server was down.
  const auto period = std::clamp<std::chrono::milliseconds>(idle / 4, 250ms, 1h);
  return std::make_unique<Periodic>(period, [&store, &metrics, idle] {
    const std::chrono::nanoseconds since =
        std::chrono::system_clock::now().time_since_epoch() - idle;
    const auto expired = Guarded([&] { return storage::ExpireSessions(store, since.count()); });
    if (!expired.ok()) {
      Log(LogLevel::kError, "cannot expire sessions", {{"error", expired.status().message()}});
      return;
    }
    for (const v1::Session& session : *expired) {
      metrics.CountExpiredSession();
      Log(LogLevel::kWarning, "idle session expired",
          {{"site", session.site()}, {"session", session.name()}, {"robot", session.robot()}});
    }
  });
}

}  // namespace revisit::server
