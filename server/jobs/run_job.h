#pragma once

#include "algorithms/site/site_access.h"
#include "revisit/work/work.pb.h"
#include "server/jobs/live_job.h"

namespace revisit::server {

// Does a job's work, in the server or in a worker, and stores only alignments and layers. Work that
// fails once `live` has been stopped counts as interrupted.
work::Outcome RunJob(const v1::Job& job, SiteAccess& site, LiveJob& live);

work::Outcome FailedOutcome(const Status& failure);
work::Outcome InterruptedOutcome();

}  // namespace revisit::server
