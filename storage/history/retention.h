#pragma once

#include "revisit/stored/history.pb.h"
#include "revisit/v1/job.pb.h"
#include "storage/database/records.h"

namespace revisit::storage {

// Drops the scans of those of `result.droppable` that are older than the job or the site's settings
// allow, and those of their layers that nothing will read again. Database::Reclaim() gives the disk
// space back.
Status DropOldScans(Store& store, const v1::Job& job, const stored::UpkeepResult& result);

}  // namespace revisit::storage
