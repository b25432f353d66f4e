#pragma once

#include "algorithms/model/site_map.h"
#include "algorithms/site/site_access.h"
#include "revisit/v1/map.pb.h"

namespace revisit::server {

// The work of a mapping job: aligns the site's sealed sessions that are not yet, and brings the map
// up to date with them. One that is flagged or cannot be placed is left out with a warning.
Result<SiteMap> RunMapping(const v1::Mapping& mapping, SiteAccess& site, Progress& progress);

}  // namespace revisit::server
