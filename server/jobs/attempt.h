#pragma once

#include "server/jobs/live_job.h"
#include "server/jobs/site_access.h"
#include "storage/store.h"

namespace revisit::server {

// Claims a job, runs it and stores its outcome. A job that is stopped without having been
// cancelled goes back to the queued state. Fails only if the store does, and the job is then
// still unfinished.
Status AttemptJob(LiveJob& live, storage::Store& store, SiteAccess& site, Metrics& metrics);

}  // namespace revisit::server
