#include "storage/jobs.h"

#include <google/protobuf/util/message_differencer.h>

#include <algorithm>

#include "algorithms/model/text.h"
#include "proto/jobs.h"
#include "proto/names.h"
#include "proto/timestamps.h"
#include "storage/change_sets.h"
#include "storage/keys.h"
#include "storage/maps.h"
#include "storage/sessions.h"
#include "storage/sites.h"
#include "storage/upkeep.h"

namespace revisit::storage {
namespace {

using JobEdit = std::function<Status(v1::Job& job, Batch& batch)>;

Status CheckSealed(const Store& store, const SessionRef& ref, const std::string& field) {
  REVISIT_ASSIGN(const stored::SessionRecord record, GetSession(store, ref, field));
  if (record.session().state() == v1::SESSION_STATE_SEALED) return {};
  return FailedPrecondition(field + ": " + proto::Quoted(ref.name) +
                            " is still open; finish its upload first");
}

// Writes the job, and keeps the list of unfinished jobs in step with it.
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

Result<v1::Job> CommitJob(Store& store, stored::JobRecord record, Batch& batch) {
  v1::Job job = PutJob(std::move(record), batch);
  REVISIT_TRY(store.database().Commit(batch));
  return job;
}

// `job` holds only its work.
v1::Job PutNewJob(stored::SiteRecord& site, const std::string& request_id, v1::Job job,
                  Batch& batch) {
  job.set_site(site.site().name());
  job.set_id(NextId(site));
  job.set_state(v1::JOB_STATE_QUEUED);
  *job.mutable_create_time() = proto::Now();
  if (job.has_upkeep()) site.mutable_site()->set_upkeep_job(job.id());
  if (!request_id.empty())
    batch.Put(Family::kRecords, keys::Request(job.site(), request_id), job.id());
  stored::JobRecord record;
  record.set_request_id(request_id);
  *record.mutable_job() = std::move(job);
  return PutJob(std::move(record), batch);
}

Result<v1::Job> EditUnfinishedJob(Store& store, const std::string& site, const std::string& id,
                                  const JobEdit& edit) {
  const auto lock = store.LockSite(site);
  REVISIT_ASSIGN(stored::JobRecord record, GetJob(store, site, id));
  if (proto::HasEnded(record.job())) return FailedPrecondition("job: it has ended");
  Batch batch;
  REVISIT_TRY(edit(*record.mutable_job(), batch));
  return CommitJob(store, std::move(record), batch);
}

Result<v1::Job> EndAttempt(Store& store, const v1::Job& attempt, v1::JobState state,
                           const JobEdit& edit) {
  return EditUnfinishedJob(store, attempt.site(), attempt.id(), [&](v1::Job& job, Batch& batch) {
    if (job.state() != v1::JOB_STATE_RUNNING || job.attempts() != attempt.attempts()) {
      return FailedPrecondition("job: this attempt was given up");
    }
    job.set_state(state);
    return edit(job, batch);
  });
}

// `count` notes the mishap, and returns why the job has now failed, or an empty text.
Result<v1::Job> EndCutAttempt(Store& store, const v1::Job& attempt,
                              const std::function<std::string(stored::JobRecord&)>& count) {
  const auto lock = store.LockSite(attempt.site());
  REVISIT_ASSIGN(stored::JobRecord record, GetJob(store, attempt.site(), attempt.id()));
  v1::Job& job = *record.mutable_job();
  if (job.state() != v1::JOB_STATE_RUNNING || job.attempts() != attempt.attempts()) return job;
  const std::string why = count(record);
  job.set_state(why.empty() ? v1::JOB_STATE_QUEUED : v1::JOB_STATE_FAILED);
  if (!why.empty()) {
    job.mutable_error()->set_code(static_cast<int>(StatusCode::kAborted));
    job.mutable_error()->set_message(why);
  }
  Batch batch;
  return CommitJob(store, std::move(record), batch);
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
  job = PutNewJob(record, request_id, std::move(job), batch);
  batch.PutRecord(keys::Site(site), record);
  REVISIT_TRY(store.database().Commit(batch));
  return job;
}

bool UsesSession(const v1::Job& job, const v1::Session& session) {
  if (job.has_mapping()) return session.state() == v1::SESSION_STATE_SEALED;
  const v1::Comparison& work = job.comparison();
  return work.before() == session.name() || work.after() == session.name() ||
         std::ranges::count(work.between(), session.name()) > 0;
}

}  // namespace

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

Status QueueUpkeep(const Store& store, stored::SiteRecord& site, Batch& batch) {
  const v1::SiteSettings& settings = site.site().settings();
  const std::string& last = site.site().upkeep_job();
  if (last.empty() && settings.detections().empty() && settings.keep_scans().seconds() == 0)
    return {};
  if (!last.empty()) {
    REVISIT_ASSIGN(const stored::JobRecord record, GetJob(store, site.site().name(), last));
    if (record.job().state() == v1::JOB_STATE_QUEUED) return {};
  }
  v1::Job job;
  job.mutable_upkeep();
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

Result<v1::Job> CancelJob(Store& store, const std::string& site, const std::string& id) {
  Result<v1::Job> cancelled = EditUnfinishedJob(store, site, id, [](v1::Job& job, Batch&) {
    job.set_state(v1::JOB_STATE_CANCELLED);
    return Status();
  });
  if (cancelled.status().code() != StatusCode::kFailedPrecondition) return cancelled;
  REVISIT_ASSIGN(const stored::JobRecord ended, GetJob(store, site, id));
  return ended.job();
}

Result<v1::Job> ClaimJob(Store& store, const std::string& site, const std::string& id,
                         const std::string& worker) {
  return EditUnfinishedJob(store, site, id, [&](v1::Job& job, Batch&) {
    job.set_state(v1::JOB_STATE_RUNNING);
    job.set_worker(worker);
    job.set_attempts(job.attempts() + 1);
    *job.mutable_start_time() = proto::Now();
    return Status();
  });
}

Result<v1::Job> CompleteJob(Store& store, const v1::Job& attempt, proto::ChangeSetParts result) {
  return EndAttempt(store, attempt, v1::JOB_STATE_SUCCEEDED,
                    [&](v1::Job& job, Batch& batch) -> Status {
                      REVISIT_ASSIGN(*job.mutable_change_set(),
                                     AddChangeSet(store, job, std::move(result), batch));
                      return {};
                    });
}

Result<v1::Job> CompleteJob(Store& store, const v1::Job& attempt, proto::MapParts result) {
  return EndAttempt(store, attempt, v1::JOB_STATE_SUCCEEDED, [&](v1::Job& job, Batch& batch) {
    PutMap(job, std::move(result), batch);
    return Status();
  });
}

Result<v1::Job> CompleteJob(Store& store, const v1::Job& attempt,
                            const stored::UpkeepResult& result) {
  return EndAttempt(store, attempt, v1::JOB_STATE_SUCCEEDED, [&](v1::Job& job, Batch& batch) {
    return PutUpkeep(store, job, result, batch);
  });
}

Result<v1::Job> FailJob(Store& store, const v1::Job& attempt, const Status& failure) {
  return EndAttempt(store, attempt, v1::JOB_STATE_FAILED, [&](v1::Job& job, Batch&) {
    job.mutable_error()->set_code(static_cast<int>(failure.code()));
    job.mutable_error()->set_message(Printable(failure.message()));
    return Status();
  });
}

Result<v1::Job> RequeueJob(Store& store, const v1::Job& attempt) {
  return EndAttempt(store, attempt, v1::JOB_STATE_QUEUED,
                    [](v1::Job&, Batch&) { return Status(); });
}

Result<v1::Job> RecordCrash(Store& store, const v1::Job& attempt) {
  return EndCutAttempt(store, attempt, [](stored::JobRecord& record) {
    record.set_crashes(record.crashes() + 1);
    return record.crashes() < 2
               ? ""
               : "the server crashed twice while it ran this job, so it is not run a third time";
  });
}

Result<v1::Job> RecordLostWorker(Store& store, const v1::Job& attempt) {
  return EndCutAttempt(store, attempt, [](stored::JobRecord& record) {
    record.set_lost_workers(record.lost_workers() + 1);
    return record.lost_workers() < 3
               ? ""
               : "three workers died or fell silent while they ran this job, so it is not run "
                 "again; it may need more memory than they have";
  });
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
