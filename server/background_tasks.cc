#include "server/background_tasks.h"

#include <algorithm>

#include "proto/timestamps.h"
#include "server/guarded.h"
#include "server/telemetry/log.h"
#include "storage/sessions/all_sessions.h"
#include "storage/whole_store/backups.h"

namespace revisit::server {
namespace {

using storage::Backups;

// Adds a backup if one is due, and returns the time of the latest.
Result<int64_t> BackUpIfDue(storage::Database& database, const BackupSchedule& schedule,
                            const std::stop_token& stop) {
  REVISIT_ASSIGN(Backups backups, Backups::Open(schedule.folder, Backups::Use::kAdd));
  const std::vector<storage::Backup> all = backups.List();
  const int64_t age_s = all.empty() ? -1 : proto::Now().seconds() - all.back().time_s;
  if (age_s >= 0 && age_s < schedule.period.count()) return all.back().time_s;
  REVISIT_ASSIGN(const storage::Backup added, backups.Add(database, schedule.kept, stop));
  Log(LogLevel::kInfo, "backup made", {{"id", std::to_string(added.id)}});
  return added.time_s;
}

}  // namespace

using namespace std::chrono_literals;

std::unique_ptr<Periodic> WatchHealth(const Backend& backend,
                                      std::function<void(bool healthy)> announce) {
  auto watch = [backend, announce = std::move(announce), was_healthy = true]() mutable {
    const auto publish = [&] {
      const Status health = CheckHealth(backend);
      if (health.ok() == std::exchange(was_healthy, health.ok())) return;
      health.ok() ? Log(LogLevel::kInfo, "uploads are taken again")
                  : Log(LogLevel::kError, "uploads are refused", {{"error", health.message()}});
      announce(health.ok());
    };
    publish();  // Recovering may take a while.
    backend.store.database().Recover();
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

std::unique_ptr<Periodic> ReclaimSpace(storage::Database& database) {
  return std::make_unique<Periodic>(500ms, [&database](const std::stop_token& stop) {
    const Status done = Guarded([&] { return database.Reclaim(stop); });
    if (!done.ok())
      Log(LogLevel::kError, "cannot give disk space back", {{"error", done.message()}});
  });
}

Result<std::unique_ptr<Periodic>> BackUpOnSchedule(storage::Database& database,
                                                   const BackupSchedule& schedule,
                                                   Metrics& metrics) {
  REVISIT_ASSIGN(const int64_t found_s, Backups::LatestTimeS(schedule.folder));
  metrics.SetBackups(found_s > 0 ? found_s : proto::Now().seconds(), schedule.period);
  auto back_up = [&database, schedule, &metrics,
                  due_s = int64_t{0}](const std::stop_token& stop) mutable {
    if (proto::Now().seconds() < due_s) return;
    const Result<int64_t> latest_s = Guarded([&] { return BackUpIfDue(database, schedule, stop); });
    if (latest_s.ok()) {
      metrics.SetBackups(*latest_s, schedule.period);
      due_s = *latest_s + schedule.period.count();
    } else if (!stop.stop_requested()) {
      Log(LogLevel::kError, "cannot make a backup", {{"error", latest_s.status().message()}});
      due_s =
          proto::Now().seconds() + std::min<std::chrono::seconds>(schedule.period, 5min).count();
    }
  };
  return std::make_unique<Periodic>(500ms, back_up);
}

}  // namespace revisit::server
