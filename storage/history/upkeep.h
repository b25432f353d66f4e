#pragma once

#include "revisit/stored/history.pb.h"
#include "revisit/v1/job.pb.h"
#include "storage/database/records.h"

// Storing what an upkeep job worked out.
namespace revisit::storage {

// Adds to `batch` the sessions' standings and the edits that make the stored history that of
// `result`. Entries keep their ids and reviews. Adds nothing if a later job has stored its own, or
// a session in the result has been deleted: another job then follows. Hold the site's lock.
Status PutUpkeep(const Store& store, const v1::Job& job, const stored::UpkeepResult& result,
                 Batch& batch);

}  // namespace revisit::storage
