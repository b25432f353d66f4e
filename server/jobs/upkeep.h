#pragma once

#include "algorithms/site/site_access.h"
#include "revisit/stored/history.pb.h"
#include "revisit/v1/job.pb.h"

namespace revisit::server {

// The work of an upkeep job: aligns and weighs the site's new sessions, compares each with what was
// known before it, and writes the whole history anew from what is noted.
Result<stored::UpkeepResult> RunUpkeep(const v1::Upkeep& upkeep, SiteAccess& site,
                                       Progress& progress);

}  // namespace revisit::server
