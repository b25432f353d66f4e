#include "storage/jobs/job_attempts.h"

#include "algorithms/model/text.h"
#include "proto/jobs.h"
#include "proto/timestamps.h"
#include "storage/history/upkeep.h"
#include "storage/jobs/jobs.h"
#include "storage/results/change_sets.h"
#include "storage/results/maps.h"

namespace revisit::storage {
namespace {

using JobEdit = std::function<Status(v1::Job& job, Batch& batch)>;

Result<v1::Job> CommitJob(Store& store, stored::JobRecord record, Batch& batch) {
  v1::Job job = PutJob(std::move(record), batch);
  REVISIT_TRY(store.database().Commit(batch));
  return job;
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

}  // namespace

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

}  // namespace revisit::storage
