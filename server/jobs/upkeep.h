#pragma once

#include "algorithms/site/site_access.h"
#include "revisit/stored/history.pb.h"

namespace revisit::server {

// The work of an upkeep job: aligns and weighs the site's new sessions, compares each with what was
// known before it, and writes the whole history anew from what is noted.
Result<stored::UpkeepResult> RunUpkeep(SiteAccess& site, Progress& progress);

}  // namespace revisit::server
