#include <set>
#include <thread>

#include "algorithms/detectors/registry.h"
#include "algorithms/site/maps/site_maps.h"
#include "proto/jobs.h"
#include "proto/names.h"
#include "proto/timestamps.h"
#include "server/rpc/handlers.h"
#include "storage/jobs/job_attempts.h"
#include "storage/jobs/jobs.h"

namespace revisit::server {
namespace {

// Sets the detector and every option, so that a rerun does the same even if the defaults change.
Result<v1::Comparison> ResolveComparison(const v1::Comparison& asked) {
  v1::Comparison resolved;
  resolved.set_before(asked.before());
  resolved.set_after(asked.after());
  *resolved.mutable_between() = asked.between();
  std::set<std::string> named = {asked.before(), asked.after()};
  for (const std::string& name : asked.between()) {
    if (named.insert(name).second) continue;
    return InvalidArgument("comparison: between: " + proto::Quoted(name) + " is named twice");
  }
  resolved.set_detector(asked.detector().empty() ? std::string(kDefaultDetector)
                                                 : asked.detector());
  REVISIT_TRY(ResolveSettings(resolved.detector(), {}).status().Within("comparison: detector"));
  const Result<Settings> settings = ResolveSettings(
      resolved.detector(), Settings(asked.options().begin(), asked.options().end()));
  if (!settings.ok()) return settings.status().Within("comparison: options");
  resolved.mutable_options()->insert(settings->begin(), settings->end());
  return resolved;
}

Result<v1::Mapping> ResolveMapping(const v1::Mapping& asked) {
  REVISIT_ASSIGN(const MapKind kind, proto::FromProto(asked.kind()));
  const Result<Settings> settings =
      ResolveMapSettings(kind, Settings(asked.options().begin(), asked.options().end()));
  if (!settings.ok()) return settings.status().Within("options");
  v1::Mapping resolved;
  resolved.set_kind(asked.kind());
  if (asked.has_at() != (kind == MapKind::kPast) && kind != MapKind::kOccupancy) {
    return InvalidArgument("at: a past map needs it, and only an occupancy map may also have it");
  }
  REVISIT_TRY(proto::ToNanoseconds(asked.at()).status().Within("at"));
  if (asked.has_at()) *resolved.mutable_at() = asked.at();
  resolved.mutable_options()->insert(settings->begin(), settings->end());
  return resolved;
}

Result<v1::Job> StoreJob(storage::Store& store, const v1::StartJobRequest& request) {
  if (request.has_mapping()) {
    const Result<v1::Mapping> mapping = ResolveMapping(request.mapping());
    REVISIT_TRY(mapping.status().Within("mapping"));
    return storage::CreateJob(store, request.site(), request.request_id(), *mapping);
  }
  if (request.has_upkeep()) {
    REVISIT_TRY(proto::ToNanoseconds(request.upkeep().drop_scans_before())
                    .status()
                    .Within("upkeep: drop_scans_before"));
    return storage::CreateJob(store, request.site(), request.request_id(), request.upkeep());
  }
  if (!request.has_comparison()) return InvalidArgument("comparison: a job needs work to do");
  REVISIT_ASSIGN(const v1::Comparison comparison, ResolveComparison(request.comparison()));
  return storage::CreateJob(store, request.site(), request.request_id(), comparison);
}

v1::Job WithProgress(const Backend& backend, v1::Job job) {
  if (job.state() != v1::JOB_STATE_RUNNING) return job;
  if (const auto live = backend.jobs.Find(job.site(), job.id())) live->Describe(job);
  return job;
}

Result<v1::Job> CurrentJob(const Backend& backend, const std::string& site, const std::string& id) {
  REVISIT_ASSIGN(const stored::JobRecord record, storage::GetJob(backend.store, site, id));
  return WithProgress(backend, record.job());
}

bool LooksAlike(const v1::Job& a, const v1::Job& b) {
  return a.state() == b.state() && a.stage() == b.stage() &&
         a.stage_progress() == b.stage_progress();
}

}  // namespace

Result<v1::Job> Handle(const Backend& backend, const v1::StartJobRequest& request) {
  if (!request.request_id().empty()) {
    REVISIT_TRY(proto::ValidateName(request.request_id()).Within("request_id"));
  }
  if (request.upkeep().has_drop_scans_before() && backend.caller.role != Role::kAdmin) {
    return Status(StatusCode::kPermissionDenied,
                  "upkeep: drop_scans_before: only an admin may drop scans");
  }
  REVISIT_TRY(backend.jobs.CheckRoom(request.site(), request.request_id()));
  REVISIT_ASSIGN(v1::Job job, StoreJob(backend.store, request));
  if (job.state() == v1::JOB_STATE_QUEUED) backend.jobs.Submit(job.site(), job.id());
  return job;
}

Result<v1::Job> Handle(const Backend& backend, const v1::GetJobRequest& request) {
  return CurrentJob(backend, request.site(), request.job());
}

Result<v1::Job> Handle(const Backend& backend, const v1::CancelJobRequest& request) {
  REVISIT_ASSIGN(v1::Job job, storage::CancelJob(backend.store, request.site(), request.job()));
  backend.jobs.Withdraw(job.site(), job.id());
  return job;
}

Result<v1::ListJobsResponse> Handle(const Backend& backend, const v1::ListJobsRequest& request) {
  REVISIT_ASSIGN(const auto page,
                 storage::ListJobs(backend.store, request.site(), PageOf(request)));
  v1::ListJobsResponse response;
  for (const auto& record : page.records)
    *response.add_jobs() = WithProgress(backend, record.job());
  response.set_next_page_token(page.next_token);
  return response;
}

Status Handle(const Backend& backend, const v1::WatchJobRequest& request,
              const Replies<v1::Job>& replies) {
  constexpr auto kHeartbeatPeriod = std::chrono::seconds(4);
  constexpr auto kClientCheckPeriod = std::chrono::milliseconds(250);
  v1::Job sent;
  std::chrono::steady_clock::time_point sent_time;
  while (true) {
    // The revision is read before the job, so no change between the two goes unnoticed.
    const auto live = backend.jobs.Find(request.site(), request.job());
    const uint64_t revision = live ? live->revision() : 0;
    REVISIT_ASSIGN(const v1::Job job, CurrentJob(backend, request.site(), request.job()));

    const auto now = std::chrono::steady_clock::now();
    if (!LooksAlike(job, sent) || now - sent_time >= kHeartbeatPeriod) {
      REVISIT_TRY(replies.send(job));
      sent = job;
      sent_time = now;
    }
    if (proto::HasEnded(job)) return {};
    if (backend.jobs.stopping()) return Unavailable("the server is stopping");
    REVISIT_TRY(replies.check());
    live ? live->WaitPast(revision, kClientCheckPeriod)
         : std::this_thread::sleep_for(kClientCheckPeriod);
  }
}

}  // namespace revisit::server
