#pragma once

#include "algorithms/model/change_set.h"
#include "algorithms/site/site_access.h"
#include "revisit/v1/job.pb.h"

namespace revisit::server {

// The work of a comparison: aligns its sessions if they are not yet, and runs the detector.
Result<ChangeSet> RunComparison(const v1::Comparison& comparison, SiteAccess& site,
                                Progress& progress);

}  // namespace revisit::server
