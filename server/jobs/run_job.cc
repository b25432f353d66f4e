#include "server/jobs/run_job.h"

#include "proto/change_sets.h"
#include "proto/maps.h"
#include "server/guarded.h"
#include "server/jobs/compare.h"
#include "server/jobs/map_site.h"
#include "server/jobs/site_messages.h"
#include "server/jobs/upkeep.h"
#include "server/telemetry/log.h"
#include "storage/sessions/layers.h"

namespace revisit::server {
namespace {

template <typename Message>
void MoveInto(google::protobuf::RepeatedPtrField<Message>& field, std::vector<Message>& messages) {
  for (Message& message : messages) field.Add(std::move(message));
}

void Fill(work::ChangeSetResult& result, proto::ChangeSetParts parts) {
  *result.mutable_summary() = std::move(parts.summary);
  MoveInto(*result.mutable_changes(), parts.changes);
  MoveInto(*result.mutable_points(), parts.points);
  MoveInto(*result.mutable_attachments(), parts.attachments);
}

void Fill(work::MapResult& result, proto::MapParts parts) {
  *result.mutable_summary() = std::move(parts.summary);
  MoveInto(*result.mutable_geometry(), parts.geometry);
  MoveInto(*result.mutable_objects(), parts.objects);
  for (auto& model : parts.models) MoveInto(*result.add_models()->mutable_pieces(), model);
}

Result<work::Outcome> RunOnce(const v1::Job& job, SiteAccess& site, Progress& progress) {
  work::Outcome outcome;
  if (job.has_mapping()) {
    REVISIT_ASSIGN(const SiteMap map, RunMapping(job.mapping(), site, progress));
    Fill(*outcome.mutable_map(), proto::ToProto(map));
  } else if (job.has_upkeep()) {
    REVISIT_ASSIGN(*outcome.mutable_upkeep(), RunUpkeep(job.upkeep(), site, progress));
  } else {
    REVISIT_ASSIGN(const ChangeSet found, RunComparison(job.comparison(), site, progress));
    Fill(*outcome.mutable_change_set(), proto::ToProto(found));
  }
  return outcome;
}

}  // namespace

work::Outcome RunJob(const v1::Job& job, SiteAccess& site, LiveJob& live) {
  constexpr int kMostDamagedLayers = 100;
  live.StartClock();
  live.BeginStage("prepare");
  const auto run = [&] { return RunOnce(job, site, live); };
  Result<work::Outcome> outcome = Guarded(run);
  for (int met = 0; met < kMostDamagedLayers && storage::MetDamagedLayer(outcome.status()); ++met) {
    Log(LogLevel::kWarning, "layer will be rebuilt",
        {{"site", job.site()}, {"job", job.id()}, {"error", outcome.status().message()}});
    outcome = Guarded(run);
  }
  live.BeginStage("store");
  if (outcome.ok()) return *std::move(outcome);
  if (live.stopped()) return InterruptedOutcome();
  if (outcome.status().code() != StatusCode::kNotFound) return FailedOutcome(outcome.status());
  // Had it been one of the job's own sessions, the job would be gone too.
  return FailedOutcome(
      {StatusCode::kAborted, "a session of the site was deleted during the job; run it again (" +
                                 outcome.status().message() + ")"});
}

work::Outcome FailedOutcome(const Status& failure) {
  work::Outcome outcome;
  *outcome.mutable_failure() = FailureOf(failure);
  return outcome;
}

work::Outcome InterruptedOutcome() {
  work::Outcome outcome;
  outcome.mutable_interrupted();
  return outcome;
}

}  // namespace revisit::server
