#include "storage/history/lag.h"

#include "proto/timestamps.h"
#include "storage/database/keys.h"
#include "storage/jobs/jobs.h"

namespace revisit::storage {

Result<v1::Site> SiteWithLag(const Store& store, const stored::SiteRecord& record) {
  v1::Site site = record.site();
  if (site.upkeep_job().empty()) return site;
  REVISIT_ASSIGN(const stored::JobRecord latest, GetJob(store, site.name(), site.upkeep_job()));
  const v1::JobState state = latest.job().state();
  if (state == v1::JOB_STATE_QUEUED) site.set_behind("its update waits for a worker");
  if (state == v1::JOB_STATE_RUNNING) site.set_behind("its update is under way");
  if (state == v1::JOB_STATE_CANCELLED) site.set_behind("its update was cancelled");
  if (state == v1::JOB_STATE_FAILED)
    site.set_behind("its update failed: " + latest.job().error().message());
  return site;
}

Result<LagOfAllSites> SumUpLag(const Store& store) {
  REVISIT_ASSIGN(const auto sites, ReadAll<stored::SiteRecord>(store, keys::Sites()));
  const int64_t now_s = proto::Now().seconds();
  LagOfAllSites lag;
  for (const stored::SiteRecord& record : sites) {
    lag.flagged_sessions += record.site().flagged_session_count();
    if (record.has_behind_time())
      lag.longest_behind_s = std::max(lag.longest_behind_s, now_s - record.behind_time().seconds());
  }
  return lag;
}

}  // namespace revisit::storage
