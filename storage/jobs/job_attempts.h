#pragma once

#include <string>

#include "proto/change_sets.h"
#include "proto/maps.h"
#include "revisit/stored/history.pb.h"
#include "storage/database/records.h"

namespace revisit::storage {

// Returns the job in its final state, which is another one if it had already ended.
Result<v1::Job> CancelJob(Store& store, const std::string& site, const std::string& id);

// Begins a new attempt, by a remote worker if one is named. Fails with kFailedPrecondition if the
// job has ended.
Result<v1::Job> ClaimJob(Store& store, const std::string& site, const std::string& id,
                         const std::string& worker = "");

// Notes which session the running attempt is busy with, or that it is with none. If the attempt
// then ends in a way that would fail the job, that session is set aside instead and the job is
// queued again, unless the job names the session. The note survives a crash, though not a power
// cut.
Status NoteWorkOn(Store& store, const v1::Job& attempt, const std::string& session);

// The ways to end the attempt that ClaimJob() returned. Each fails with kFailedPrecondition if
// that attempt is no longer the running one, so a job has exactly one outcome.
Result<v1::Job> CompleteJob(Store& store, const v1::Job& attempt, proto::ChangeSetParts result);
Result<v1::Job> CompleteJob(Store& store, const v1::Job& attempt, proto::MapParts result);
Result<v1::Job> CompleteJob(Store& store, const v1::Job& attempt,
                            const stored::UpkeepResult& result);
Result<v1::Job> FailJob(Store& store, const v1::Job& attempt, const Status& failure);
Result<v1::Job> RequeueJob(Store& store, const v1::Job& attempt);

// Ends an attempt that was running when its process died. The job is queued again the first time,
// and fails the second, since it may be the cause.
Result<v1::Job> RecordCrash(Store& store, const v1::Job& attempt);

// Ends an attempt whose worker fell silent. Workers get lost for many reasons, so the job fails
// only the third time.
Result<v1::Job> RecordLostWorker(Store& store, const v1::Job& attempt);

}  // namespace revisit::storage
