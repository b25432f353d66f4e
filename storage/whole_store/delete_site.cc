#include "storage/database/keys.h"
#include "storage/jobs/jobs.h"
#include "storage/sessions/sessions.h"
#include "storage/sessions/sites.h"
#include "storage/whole_store/archive_digest.h"
#include "storage/whole_store/whole_site.h"

namespace revisit::storage {

Result<std::vector<std::string>> DeleteSite(Store& store, const std::string& site) {
  const auto site_lock = store.LockSite(site);
  REVISIT_TRY(CheckNotImporting(store, site));
  Batch batch;
  batch.DeleteRecord(keys::Site(site));
  for (const Family family : kArchivedFamilies) batch.DeletePrefix(family, keys::OfSite(site));
  std::vector<std::string> job_ids;
  REVISIT_ASSIGN(const std::vector<v1::Job> unfinished, ListUnfinishedJobs(store));
  for (const v1::Job& job : unfinished) {
    if (job.site() != site) continue;
    batch.DeleteRecord(keys::UnfinishedJob(site, job.id()));
    job_ids.push_back(job.id());
  }

  const auto session_locks = store.LockAllSessions();
  REVISIT_ASSIGN(const auto records, ReadAll<stored::SessionRecord>(store, keys::Sessions(site)));
  REVISIT_TRY(store.database().Commit(batch));
  for (const stored::SessionRecord& record : records)
    store.usage().Add(record.session().robot(), -UsageOf(record.session()));
  return job_ids;
}

}  // namespace revisit::storage
