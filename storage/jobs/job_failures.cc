#include "storage/jobs/job_failures.h"

#include <google/protobuf/util/time_util.h>

#include "algorithms/model/text.h"
#include "proto/limit_errors.h"
#include "proto/timestamps.h"
#include "storage/database/keys.h"
#include "storage/jobs/jobs.h"
#include "storage/sessions/set_aside.h"
#include "storage/sessions/sites.h"

namespace revisit::storage {

std::string SuspectOf(const stored::JobRecord& record) {
  return Names(record.job().comparison(), record.working_on()) ? "" : record.working_on();
}

std::string CulpritOf(const stored::JobRecord& record, const Status& failure) {
  const StatusCode code = failure.code();
  if (code == StatusCode::kCancelled || code == StatusCode::kAborted ||
      code == StatusCode::kUnavailable || failure.message().find(kDiskFull) != std::string::npos) {
    return "";
  }
  // A long backlog also runs out of time, on whichever session then has its turn.
  const bool came_late =
      record.working_time() - record.job().start_time() > proto::Now() - record.working_time();
  return proto::LimitOf(failure) == proto::kJobSecondsLimit && came_late ? "" : SuspectOf(record);
}

Status SettleFailure(const Store& store, const Status& failure, const std::string& culprit,
                     stored::JobRecord& record, Batch& batch) {
  v1::Job& job = *record.mutable_job();
  if (!culprit.empty()) {
    REVISIT_ASSIGN(stored::SiteRecord site, GetSite(store, job.site()));
    REVISIT_ASSIGN(const bool is_set_aside,
                   SetAside(store, culprit, failure.message(), site, batch));
    if (is_set_aside) {
      if (!job.has_upkeep()) REVISIT_TRY(QueueUpkeep(store, site, batch));
      batch.PutRecord(keys::Site(job.site()), site);
      job.set_state(v1::JOB_STATE_QUEUED);
      record.clear_crashes();
      record.clear_lost_workers();
      return {};
    }
  }
  job.set_state(v1::JOB_STATE_FAILED);
  job.mutable_error()->set_code(static_cast<int>(failure.code()));
  job.mutable_error()->set_message(Printable(failure.message()));
  return {};
}

}  // namespace revisit::storage
