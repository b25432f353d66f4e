#pragma once

#include "algorithms/model/change_set.h"
#include "revisit/v1/job.pb.h"
#include "server/jobs/site_access.h"

namespace revisit::server {

// The work of a job: aligns the two sessions if they are not yet, and runs the detector.
//
// A site's sessions are aligned once each, in the order in which they were sealed, so the result
// does not depend on which jobs ran before. One that cannot be placed fails only its own jobs.
Result<ChangeSet> RunComparison(const v1::Comparison& comparison, SiteAccess& site,
                                Progress& progress);

}  // namespace revisit::server
