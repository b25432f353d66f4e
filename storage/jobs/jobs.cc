#include "storage/jobs/jobs.h"

#include <google/protobuf/util/message_differencer.h>

#include <algorithm>

#include "proto/jobs.h"
#include "proto/names.h"
#include "proto/timestamps.h"
#include "storage/database/keys.h"
#include "storage/results/change_sets.h"
#include "storage/sessions/sessions.h"
#include "storage/sessions/set_aside.h"
#include "storage/sessions/sites.h"

namespace revisit::storage {
namespace {

Status CheckSealed(const Store& store, const SessionRef& ref, const std::string& field) {
  REVISIT_ASSIGN(const stored::SessionRecord record, GetSession(store, ref, field));
  if (record.session().state() == v1::SESSION_STATE_SEALED) return {};
  return FailedPrecondition(field + ": " + proto::Quoted(ref.name) +
                            " is still open; finish its upload first");
}

// `job` holds only its work.
v1::Job PutNewJob(stored::SiteRecord& site, const std::string& request_id, v1::Job job,
                  Batch& batch) {
  job.set_site(site.site().name());
  job.set_id(NextId(site));
  job.set_state(v1::JOB_STATE_QUEUED);
  *job.mutable_create_time() = proto::Now();
  if (job.has_upkeep()) site.mutable_site()->set_upkeep_job(job.id());
  if (job.has_upkeep() && !site.has_behind_time()) *site.mutable_behind_time() = job.create_time();
  if (!request_id.empty())
    batch.Put(Family::kRecords, keys::Request(job.site(), request_id), job.id());
  stored::JobRecord record;
  record.set_request_id(request_id);
  *record.mutable_job() = std::move(job);
  return PutJob(std::move(record), batch);
}

Result<v1::Job> RepeatedJob(const Store& store, const std::string& id, const v1::Job& asked) {
  using Differencer = google::protobuf::util::MessageDifferencer;
  REVISIT_ASSIGN(const stored::JobRecord record, GetJob(store, asked.site(), id));
  if (Differencer::Equals(record.job().comparison(), asked.comparison()) &&
      Differencer::Equals(record.job().mapping(), asked.mapping()) &&
      Differencer::Equals(record.job().upkeep(), asked.upkeep())) {
    return record.job();
  }
  return AlreadyExists("request_id: was used for different work, in job " + id);
}

Status CheckCompared(const Store& store, const std::string& site,
                     const v1::Comparison& comparison) {
  REVISIT_TRY(CheckSealed(store, {site, comparison.before()}, "comparison: before"));
  REVISIT_TRY(CheckSealed(store, {site, comparison.after()}, "comparison: after"));
  for (const std::string& name : comparison.between()) {
    REVISIT_TRY(CheckSealed(store, {site, name}, "comparison: between"));
  }
  return {};
}

// `job` holds only its work.
Result<v1::Job> QueueJob(Store& store, const std::string& site, const std::string& request_id,
                         v1::Job job) {
  job.set_site(site);
  const auto lock = store.LockSite(site);
  const auto earlier = store.database().Get(Family::kRecords, keys::Request(site, request_id));
  if (earlier.ok()) return RepeatedJob(store, *earlier, job);
  if (!IsMissing(earlier)) return earlier.status();
  if (job.has_comparison()) REVISIT_TRY(CheckCompared(store, site, job.comparison()));

  REVISIT_ASSIGN(stored::SiteRecord record, GetSite(store, site));
  Batch batch;
  if (job.upkeep().retry()) REVISIT_TRY(RetrySessions(store, record, batch));
  job = PutNewJob(record, request_id, std::move(job), batch);
  batch.PutRecord(keys::Site(site), record);
  REVISIT_TRY(store.database().Commit(batch));
  return job;
}

bool UsesSession(const v1::Job& job, const v1::Session& session) {
  if (job.has_mapping()) return session.state() == v1::SESSION_STATE_SEALED;
  return Names(job.comparison(), session.name());
}

}  // namespace

bool Names(const v1::Comparison& comparison, const std::string& session) {
  return comparison.before() == session || comparison.after() == session ||
         std::ranges::count(comparison.between(), session) > 0;
}

v1::Job PutJob(stored::JobRecord record, Batch& batch) {
  v1::Job& job = *record.mutable_job();
  if (proto::HasEnded(job)) {
    *job.mutable_end_time() = proto::Now();
    batch.DeleteRecord(keys::UnfinishedJob(job.site(), job.id()));
  } else {
    batch.PutRecord(keys::UnfinishedJob(job.site(), job.id()), job);
  }
  batch.PutRecord(keys::Job(job.site(), job.id()), record);
  return job;
}

Result<v1::Job> CreateJob(Store& store, const std::string& site, const std::string& request_id,
                          const v1::Comparison& comparison) {
  v1::Job job;
  *job.mutable_comparison() = comparison;
  return QueueJob(store, site, request_id, std::move(job));
}

Result<v1::Job> CreateJob(Store& store, const std::string& site, const std::string& request_id,
                          const v1::Mapping& mapping) {
  v1::Job job;
  *job.mutable_mapping() = mapping;
  return QueueJob(store, site, request_id, std::move(job));
}

Result<v1::Job> CreateJob(Store& store, const std::string& site, const std::string& request_id,
                          const v1::Upkeep& upkeep) {
  v1::Job job;
  *job.mutable_upkeep() = upkeep;
  return QueueJob(store, site, request_id, std::move(job));
}

Status QueueUpkeep(const Store& store, stored::SiteRecord& site, Batch& batch, bool realign) {
  const v1::SiteSettings& settings = site.site().settings();
  const std::string& last = site.site().upkeep_job();
  if (last.empty() && settings.detections().empty() && settings.keep_scans().seconds() == 0)
    return {};
  if (!last.empty() && !realign) {
    REVISIT_ASSIGN(const stored::JobRecord record, GetJob(store, site.site().name(), last));
    if (record.job().state() == v1::JOB_STATE_QUEUED) return {};
  }
  v1::Job job;
  job.mutable_upkeep()->set_realign(realign);
  PutNewJob(site, "", std::move(job), batch);
  return {};
}

Result<stored::JobRecord> GetJob(const Store& store, const std::string& site,
                                 const std::string& id) {
  return ReadOfSite<stored::JobRecord>(store, site, keys::Job(site, id), NoSuch("job", "job", id));
}

Result<Page<stored::JobRecord>> ListJobs(const Store& store, const std::string& site,
                                         const PageRequest& page) {
  REVISIT_TRY(GetSite(store, site).status());
  return ReadPage<stored::JobRecord>(store, keys::Jobs(site), page);
}

Result<std::vector<v1::Job>> ListUnfinishedJobs(const Store& store) {
  return ReadAll<v1::Job>(store, keys::UnfinishedJobs());
}

Result<std::vector<std::string>> DeleteJobsOfSession(const Store& store, const v1::Session& session,
                                                     Batch& batch) {
  const std::string& site = session.site();
  REVISIT_ASSIGN(const auto records, ReadAll<stored::JobRecord>(store, keys::Jobs(site)));
  std::vector<std::string> ids;
  for (const stored::JobRecord& record : records) {
    const v1::Job& job = record.job();
    if (!UsesSession(job, session)) continue;
    batch.DeleteRecord(keys::Job(site, job.id()));
    batch.DeleteRecord(keys::UnfinishedJob(site, job.id()));
    batch.DeleteRecord(keys::Request(site, record.request_id()));
    if (!job.change_set().empty()) DeleteChangeSet(site, job.change_set(), batch);
    ids.push_back(job.id());
  }
  return ids;
}

}  // namespace revisit::storage
