#include "storage/sessions/all_sessions.h"

#include "proto/timestamps.h"
#include "storage/database/keys.h"

namespace revisit::storage {

Status WalkSessions(const Store& store,
                    const std::function<Status(const stored::SessionRecord&)>& take) {
  const auto visit = [&](std::string_view, std::string_view value) -> Result<bool> {
    REVISIT_ASSIGN(const auto record, ParseRecord<stored::SessionRecord>(value));
    REVISIT_TRY(take(record));
    return true;
  };
  REVISIT_ASSIGN(const auto sites, ReadAll<stored::SiteRecord>(store, keys::Sites()));
  for (const stored::SiteRecord& site : sites) {
    REVISIT_TRY(
        store.database().Walk(Family::kRecords, keys::Sessions(site.site().name()), "", visit));
  }
  return {};
}

Status CountUsage(Store& store) {
  return WalkSessions(store, [&](const stored::SessionRecord& record) {
    store.usage().Add(record.session().robot(), UsageOf(record.session()));
    return Status();
  });
}

Result<std::vector<v1::Session>> ExpireSessions(Store& store, int64_t idle_since_ns) {
  const SessionFilter is_idle = [&](const stored::SessionRecord& record) {
    const Result<int64_t> active_ns = proto::ToNanoseconds(
        record.has_active_time() ? record.active_time() : record.session().create_time());
    return record.session().state() == v1::SESSION_STATE_OPEN && active_ns.ok() &&
           *active_ns < idle_since_ns;
  };
  std::vector<v1::Session> expired;
  REVISIT_TRY(WalkSessions(store, [&](const stored::SessionRecord& record) {
    if (!is_idle(record)) return Status();
    const auto deleted = DeleteSession(store, RefOf(record.session()), is_idle);
    if (deleted.ok()) expired.push_back(record.session());
    return IsMissing(deleted) ? Status() : deleted.status();
  }));
  return expired;
}

}  // namespace revisit::storage
