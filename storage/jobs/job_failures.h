#pragma once

#include <string>

#include "revisit/stored/records.pb.h"
#include "storage/database/records.h"

// Whose fault it is when a job cannot go on. An empty name stands for no session's.
namespace revisit::storage {

// The session that the attempt was busy with, if the job can do without it.
std::string SuspectOf(const stored::JobRecord& record);

// The suspect, unless the failure is one that the server or an operator has caused.
std::string CulpritOf(const stored::JobRecord& record, const Status& failure);

// Sets the culprit aside and queues the job again, or else fails the job. Hold the site's lock, and
// put `record` in the batch afterwards.
Status SettleFailure(const Store& store, const Status& failure, const std::string& culprit,
                     stored::JobRecord& record, Batch& batch);

}  // namespace revisit::storage
