#include "storage/history/retention.h"

#include <set>

#include "proto/timestamps.h"
#include "revisit/v1/layer.pb.h"
#include "storage/database/keys.h"
#include "storage/results/maps.h"
#include "storage/sessions/sessions.h"
#include "storage/sessions/sites.h"

namespace revisit::storage {
namespace {

// The visits before this time lose their scans.
Result<int64_t> DropBeforeNs(const v1::Job& job, const v1::SiteSettings& settings) {
  int64_t before_ns = INT64_MIN;
  if (job.upkeep().has_drop_scans_before()) {
    REVISIT_ASSIGN(before_ns, proto::ToNanoseconds(job.upkeep().drop_scans_before()));
  }
  if (settings.keep_scans().seconds() == 0) return before_ns;
  proto::Timestamp oldest = proto::Now();
  oldest.set_seconds(oldest.seconds() - settings.keep_scans().seconds());
  REVISIT_ASSIGN(const int64_t oldest_ns, proto::ToNanoseconds(oldest));
  return std::max(before_ns, oldest_ns);
}

// The methods whose layers go with the scans. A session without scans is aligned to and compared
// with as a survey, which leaves only the maps to read such layers. Any that is not named here
// stays, since it could not be built again.
std::set<std::string> NeedlessMethods(const Store& store, const std::string& site) {
  std::set<std::string> methods = {"features", "ndt", "planesdf"};
  if (IsMissing(GetMap(store, site, v1::MAP_KIND_STATIC))) methods.insert("tsdf");
  if (IsMissing(GetMap(store, site, v1::MAP_KIND_POSTERIOR))) methods.insert("posterior");
  return methods;
}

Status DeleteLayers(const Store& store, const v1::Session& session,
                    const std::set<std::string>& methods, Batch& batch) {
  const auto visit = [&](std::string_view key, std::string_view value) -> Result<bool> {
    REVISIT_ASSIGN(const auto layer, ParseRecord<v1::Layer>(value));
    if (!methods.contains(layer.method())) return true;
    batch.DeleteRecord(std::string(key));
    batch.DeletePrefix(Family::kDerived, std::string(key));
    return true;
  };
  return store.database().Walk(Family::kRecords, keys::Layers(session.site(), session.uid()), "",
                               visit);
}

}  // namespace

Status DropOldScans(Store& store, const v1::Job& job, const stored::UpkeepResult& result) {
  const auto lock = store.LockSite(job.site());
  REVISIT_ASSIGN(const stored::SiteRecord site, GetSite(store, job.site()));
  REVISIT_ASSIGN(const int64_t before_ns, DropBeforeNs(job, site.site().settings()));
  if (before_ns == INT64_MIN) return {};
  REVISIT_ASSIGN(auto records, ListSealedSessions(store, job.site()));
  const std::set<std::string> needless = NeedlessMethods(store, job.site());
  Batch batch;
  std::vector<v1::Session> dropped;
  for (stored::SessionRecord& record : records) {
    v1::Session& session = *record.mutable_session();
    if (session.scans_dropped() || session.standing().set_aside() ||
        std::ranges::count(result.droppable(), session.uid()) == 0) {
      continue;
    }
    REVISIT_ASSIGN(const int64_t time_ns, proto::ToNanoseconds(session.visit_time()));
    if (time_ns >= before_ns) continue;
    dropped.push_back(session);
    session.set_scans_dropped(true);
    batch.PutRecord(keys::Session(job.site(), session.name()), record);
    batch.DeletePrefix(Family::kScans, keys::Scans(job.site(), session.uid()));
    REVISIT_TRY(DeleteLayers(store, session, needless, batch));
  }
  // Syncing this also syncs the layers that were written before it, which now stand for the scans.
  if (!dropped.empty()) REVISIT_TRY(store.database().Commit(batch));
  for (const v1::Session& session : dropped) store.usage().Add(session.robot(), -UsageOf(session));
  return {};
}

}  // namespace revisit::storage
