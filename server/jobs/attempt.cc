#include "server/jobs/attempt.h"

#include "proto/limit_errors.h"
#include "server/guarded.h"
#include "server/jobs/site_messages.h"
#include "server/telemetry/log.h"
#include "storage/history/retention.h"
#include "storage/jobs/job_attempts.h"
#include "storage/jobs/jobs.h"

namespace revisit::server {
namespace {

template <typename Message>
std::vector<Message> MoveOut(google::protobuf::RepeatedPtrField<Message>& field) {
  return {std::make_move_iterator(field.begin()), std::make_move_iterator(field.end())};
}

proto::ChangeSetParts PartsOf(work::ChangeSetResult& result) {
  return {result.summary(), MoveOut(*result.mutable_changes()), MoveOut(*result.mutable_points()),
          MoveOut(*result.mutable_attachments())};
}

proto::MapParts PartsOf(work::MapResult& result) {
  proto::MapParts parts{result.summary(), MoveOut(*result.mutable_geometry()),
                        MoveOut(*result.mutable_objects())};
  for (auto& model : *result.mutable_models())
    parts.models.push_back(MoveOut(*model.mutable_pieces()));
  parts.models.resize(parts.objects.size());
  return parts;
}

// The scans go first, so that they are gone when the job has ended.
Result<v1::Job> StoreUpkeep(storage::Store& store, const v1::Job& attempt,
                            const stored::UpkeepResult& result) {
  REVISIT_ASSIGN(const stored::JobRecord now, storage::GetJob(store, attempt.site(), attempt.id()));
  if (now.job().state() == v1::JOB_STATE_RUNNING)
    REVISIT_TRY(storage::DropOldScans(store, attempt, result));
  return storage::CompleteJob(store, attempt, result);
}

Result<v1::Job> StoreOutcome(storage::Store& store, const v1::Job& attempt,
                             work::Outcome& outcome) {
  if (outcome.has_change_set() && attempt.has_comparison())
    return storage::CompleteJob(store, attempt, PartsOf(*outcome.mutable_change_set()));
  if (outcome.has_map() && attempt.has_mapping())
    return storage::CompleteJob(store, attempt, PartsOf(*outcome.mutable_map()));
  if (outcome.has_upkeep() && attempt.has_upkeep())
    return StoreUpkeep(store, attempt, outcome.upkeep());
  if (outcome.has_interrupted()) return storage::RequeueJob(store, attempt);
  return storage::FailJob(store, attempt,
                          outcome.has_failure() ? StatusOf(outcome.failure())
                                                : Internal("the result is of the wrong kind"));
}

}  // namespace

bool WasWithdrawn(const Status& status) {
  return status.code() == StatusCode::kFailedPrecondition || status.code() == StatusCode::kNotFound;
}

Result<Attempt> Attempt::Begin(storage::Store& store, Metrics& metrics, const std::string& site,
                               const std::string& id, const std::string& worker) {
  REVISIT_ASSIGN(v1::Job job, storage::ClaimJob(store, site, id, worker));
  Log(LogLevel::kInfo, "job started", {{"site", site}, {"job", id}, {"worker", worker}});
  return Attempt(store, metrics, std::move(job));
}

Result<v1::Job> Attempt::End(work::Outcome outcome) const {
  Result<v1::Job> stored = Guarded([&] { return StoreOutcome(store_, job_, outcome); });
  if (outcome.has_failure() && stored.ok() && stored->state() == v1::JOB_STATE_QUEUED) {
    const Status failure = StatusOf(outcome.failure());
    metrics_.CountRefusal(proto::LimitOf(failure));
    const auto record = storage::GetJob(store_, job_.site(), job_.id());
    Log(LogLevel::kWarning, "session set aside",
        {{"site", job_.site()},
         {"session", record.ok() ? record->working_on() : ""},
         {"error", failure.message()}});
  }
  return Announce(std::move(stored), "interrupted");
}

Result<v1::Job> Attempt::EndWithLostWorker() const {
  Log(LogLevel::kWarning, "worker fell silent",
      {{"site", job_.site()}, {"job", job_.id()}, {"worker", job_.worker()}});
  return Announce(storage::RecordLostWorker(store_, job_), "lost");
}

Result<v1::Job> Attempt::Announce(Result<v1::Job> stored, const char* if_unfinished) const {
  const v1::JobState state = stored.ok()                     ? stored->state()
                             : WasWithdrawn(stored.status()) ? v1::JOB_STATE_CANCELLED
                                                             : v1::JOB_STATE_QUEUED;
  const std::string outcome = state == v1::JOB_STATE_SUCCEEDED   ? "succeeded"
                              : state == v1::JOB_STATE_FAILED    ? "failed"
                              : state == v1::JOB_STATE_CANCELLED ? "cancelled"
                                                                 : if_unfinished;
  metrics_.CountJobOutcome(outcome, std::chrono::steady_clock::now() - start_);
  if (state == v1::JOB_STATE_FAILED) {
    metrics_.CountRefusal(proto::LimitOf({StatusCode::kUnknown, stored->error().message()}));
    Log(LogLevel::kWarning, "job failed",
        {{"site", job_.site()}, {"job", job_.id()}, {"error", stored->error().message()}});
  } else {
    Log(LogLevel::kInfo, "job " + outcome, {{"site", job_.site()}, {"job", job_.id()}});
  }
  return stored;
}

}  // namespace revisit::server
