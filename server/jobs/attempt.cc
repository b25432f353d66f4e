#include "server/jobs/attempt.h"

#include "proto/change_sets.h"
#include "proto/limit_errors.h"
#include "server/guarded.h"
#include "server/jobs/compare.h"
#include "server/jobs/map_site.h"
#include "server/jobs/upkeep.h"
#include "server/log.h"
#include "storage/jobs.h"
#include "storage/layers.h"
#include "storage/upkeep.h"

namespace revisit::server {
namespace {

// Whether the store refused a step because the job was cancelled or deleted meanwhile.
bool WasWithdrawn(const Status& status) {
  return status.code() == StatusCode::kFailedPrecondition || status.code() == StatusCode::kNotFound;
}

template <typename Model>
Result<v1::Job> StoreResult(storage::Store& store, const v1::Job& attempt, const Model& result) {
  return storage::CompleteJob(store, attempt, proto::ToProto(result));
}

// The scans go first, so that their space is back when the job has ended.
Result<v1::Job> StoreResult(storage::Store& store, const v1::Job& attempt,
                            const stored::UpkeepResult& result) {
  REVISIT_ASSIGN(const stored::JobRecord now, storage::GetJob(store, attempt.site(), attempt.id()));
  if (now.job().state() == v1::JOB_STATE_RUNNING)
    REVISIT_TRY(storage::DropOldScans(store, attempt, result).status());
  return storage::CompleteJob(store, attempt, result);
}

template <typename Work>
Result<v1::Job> RunAndStore(storage::Store& store, const v1::Job& attempt, LiveJob& live,
                            Work work) {
  constexpr int kMostDamagedLayers = 100;
  auto result = Guarded(work);
  for (int met = 0; met < kMostDamagedLayers && storage::MetDamagedLayer(result.status()); ++met) {
    Log(LogLevel::kWarning, "layer will be rebuilt",
        {{"site", live.site()}, {"job", live.id()}, {"error", result.status().message()}});
    result = Guarded(work);
  }
  live.BeginStage("store");
  if (result.ok()) return StoreResult(store, attempt, *result);
  if (live.stopped()) return storage::RequeueJob(store, attempt);
  if (result.status().code() != StatusCode::kNotFound) {
    return storage::FailJob(store, attempt, result.status());
  }
  // Had it been one of the job's own sessions, the job would be gone too.
  return storage::FailJob(store, attempt,
                          {StatusCode::kAborted,
                           "a session of the site was deleted during the job; "
                           "run it again (" +
                               result.status().message() + ")"});
}

std::string OutcomeName(const Result<v1::Job>& stored) {
  if (!stored.ok()) return WasWithdrawn(stored.status()) ? "cancelled" : "interrupted";
  if (stored->state() == v1::JOB_STATE_SUCCEEDED) return "succeeded";
  return stored->state() == v1::JOB_STATE_FAILED ? "failed" : "interrupted";
}

}  // namespace

Status AttemptJob(LiveJob& live, storage::Store& store, SiteAccess& site, Metrics& metrics) {
  const auto start = std::chrono::steady_clock::now();
  const Result<v1::Job> attempt = storage::ClaimJob(store, live.site(), live.id());
  if (!attempt.ok()) return WasWithdrawn(attempt.status()) ? Status() : attempt.status();
  Log(LogLevel::kInfo, "job started", {{"site", live.site()}, {"job", live.id()}});

  live.StartClock();
  live.BeginStage("prepare");
  const auto map = [&] { return RunMapping(attempt->mapping(), site, live); };
  const auto compare = [&] { return RunComparison(attempt->comparison(), site, live); };
  const auto keep_up = [&] { return RunUpkeep(site, live); };
  const Result<v1::Job> stored = attempt->has_mapping() ? RunAndStore(store, *attempt, live, map)
                                 : attempt->has_upkeep()
                                     ? RunAndStore(store, *attempt, live, keep_up)
                                     : RunAndStore(store, *attempt, live, compare);

  const std::string outcome = OutcomeName(stored);
  metrics.CountJobOutcome(outcome, std::chrono::steady_clock::now() - start);
  live.BeginStage("");
  if (outcome == "failed") {
    metrics.CountRefusal(proto::LimitOf({StatusCode::kUnknown, stored->error().message()}));
    Log(LogLevel::kWarning, "job failed",
        {{"site", live.site()}, {"job", live.id()}, {"error", stored->error().message()}});
  } else {
    Log(LogLevel::kInfo, "job " + outcome, {{"site", live.site()}, {"job", live.id()}});
  }
  return WasWithdrawn(stored.status()) ? Status() : stored.status();
}

}  // namespace revisit::server
