#include "storage/jobs/job_attempts.h"

#include "proto/jobs.h"
#include "proto/timestamps.h"
#include "storage/history/upkeep.h"
#include "storage/jobs/job_failures.h"
#include "storage/jobs/jobs.h"
#include "storage/results/change_sets.h"
#include "storage/results/maps.h"

namespace revisit::storage {
namespace {

using JobEdit = std::function<Status(stored::JobRecord& record, Batch& batch)>;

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
  REVISIT_TRY(edit(record, batch));
  return CommitJob(store, std::move(record), batch);
}

bool IsRunning(const v1::Job& job, const v1::Job& attempt) {
  return job.state() == v1::JOB_STATE_RUNNING && job.attempts() == attempt.attempts();
}

Result<v1::Job> EndAttempt(Store& store, const v1::Job& attempt, v1::JobState state,
                           const JobEdit& edit) {
  return EditUnfinishedJob(store, attempt.site(), attempt.id(),
                           [&](stored::JobRecord& record, Batch& batch) {
                             if (!IsRunning(record.job(), attempt))
                               return FailedPrecondition("job: this attempt was given up");
                             record.mutable_job()->set_state(state);
                             return edit(record, batch);
                           });
}

// Ends an attempt whose process is gone. Mishaps count together only while the session is the same.
Result<v1::Job> EndCutAttempt(Store& store, const v1::Job& attempt,
                              const std::function<Status(stored::JobRecord&)>& count) {
  const auto lock = store.LockSite(attempt.site());
  REVISIT_ASSIGN(stored::JobRecord record, GetJob(store, attempt.site(), attempt.id()));
  if (!IsRunning(record.job(), attempt)) return record.job();
  if (const std::string suspect = SuspectOf(record); suspect != record.suspect()) {
    record.clear_crashes();
    record.clear_lost_workers();
    record.set_suspect(suspect);
  }
  record.mutable_job()->set_state(v1::JOB_STATE_QUEUED);
  Batch batch;
  if (const Status failure = count(record); !failure.ok())
    REVISIT_TRY(SettleFailure(store, failure, record.suspect(), record, batch));
  return CommitJob(store, std::move(record), batch);
}

}  // namespace

Result<v1::Job> CancelJob(Store& store, const std::string& site, const std::string& id) {
  Result<v1::Job> cancelled =
      EditUnfinishedJob(store, site, id, [](stored::JobRecord& record, Batch&) {
        record.mutable_job()->set_state(v1::JOB_STATE_CANCELLED);
        return Status();
      });
  if (cancelled.status().code() != StatusCode::kFailedPrecondition) return cancelled;
  REVISIT_ASSIGN(const stored::JobRecord ended, GetJob(store, site, id));
  return ended.job();
}

Result<v1::Job> ClaimJob(Store& store, const std::string& site, const std::string& id,
                         const std::string& worker) {
  return EditUnfinishedJob(store, site, id, [&](stored::JobRecord& record, Batch&) {
    record.clear_working_on();
    v1::Job& job = *record.mutable_job();
    job.set_state(v1::JOB_STATE_RUNNING);
    job.set_worker(worker);
    job.set_attempts(job.attempts() + 1);
    *job.mutable_start_time() = proto::Now();
    return Status();
  });
}

Status NoteWorkOn(Store& store, const v1::Job& attempt, const std::string& session) {
  const auto lock = store.LockSite(attempt.site());
  REVISIT_ASSIGN(stored::JobRecord record, GetJob(store, attempt.site(), attempt.id()));
  if (!IsRunning(record.job(), attempt)) return Cancelled("the job was stopped");
  record.set_working_on(session);
  *record.mutable_working_time() = proto::Now();
  Batch batch;
  PutJob(std::move(record), batch);
  return store.database().Commit(batch, Durability::kRebuildable);
}

Result<v1::Job> CompleteJob(Store& store, const v1::Job& attempt, proto::ChangeSetParts result) {
  return EndAttempt(store, attempt, v1::JOB_STATE_SUCCEEDED,
                    [&](stored::JobRecord& record, Batch& batch) -> Status {
                      REVISIT_ASSIGN(*record.mutable_job()->mutable_change_set(),
                                     AddChangeSet(store, attempt, std::move(result), batch));
                      return {};
                    });
}

Result<v1::Job> CompleteJob(Store& store, const v1::Job& attempt, proto::MapParts result) {
  return EndAttempt(store, attempt, v1::JOB_STATE_SUCCEEDED, [&](stored::JobRecord&, Batch& batch) {
    PutMap(attempt, std::move(result), batch);
    return Status();
  });
}

Result<v1::Job> CompleteJob(Store& store, const v1::Job& attempt,
                            const stored::UpkeepResult& result) {
  return EndAttempt(store, attempt, v1::JOB_STATE_SUCCEEDED, [&](stored::JobRecord&, Batch& batch) {
    return PutUpkeep(store, attempt, result, batch);
  });
}

Result<v1::Job> FailJob(Store& store, const v1::Job& attempt, const Status& failure) {
  return EndAttempt(
      store, attempt, v1::JOB_STATE_FAILED, [&](stored::JobRecord& record, Batch& batch) {
        return SettleFailure(store, failure, CulpritOf(record, failure), record, batch);
      });
}

Result<v1::Job> RequeueJob(Store& store, const v1::Job& attempt) {
  return EndAttempt(store, attempt, v1::JOB_STATE_QUEUED,
                    [](stored::JobRecord&, Batch&) { return Status(); });
}

Result<v1::Job> RecordCrash(Store& store, const v1::Job& attempt) {
  return EndCutAttempt(store, attempt, [](stored::JobRecord& record) {
    record.set_crashes(record.crashes() + 1);
    if (record.crashes() < 2) return Status();
    return Status(StatusCode::kAborted,
                  "the server crashed twice during this work, so it is not tried a third time");
  });
}

Result<v1::Job> RecordLostWorker(Store& store, const v1::Job& attempt) {
  return EndCutAttempt(store, attempt, [](stored::JobRecord& record) {
    record.set_lost_workers(record.lost_workers() + 1);
    if (record.lost_workers() < 3) return Status();
    return Status(StatusCode::kAborted,
                  "three workers died or fell silent during this work, so it is not tried again; "
                  "it may need more memory than they have");
  });
}

}  // namespace revisit::storage
