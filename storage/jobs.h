#pragma once

#include <string>
#include <vector>

#include "proto/change_sets.h"
#include "proto/maps.h"
#include "revisit/stored/history.pb.h"
#include "revisit/stored/records.pb.h"
#include "storage/records.h"

namespace revisit::storage {

// Queues a comparison of sealed sessions, or other work. If `request_id` is not empty and was used
// before, returns the job that it made.
Result<v1::Job> CreateJob(Store& store, const std::string& site, const std::string& request_id,
                          const v1::Comparison& comparison);
Result<v1::Job> CreateJob(Store& store, const std::string& site, const std::string& request_id,
                          const v1::Mapping& mapping);
Result<v1::Job> CreateJob(Store& store, const std::string& site, const std::string& request_id,
                          const v1::Upkeep& upkeep);

// Adds to `batch` an upkeep job, unless one is queued already, or the site never had one and its
// settings call for none. Hold the site's lock, and put `site` in the batch afterwards.
Status QueueUpkeep(const Store& store, stored::SiteRecord& site, Batch& batch);

Result<stored::JobRecord> GetJob(const Store& store, const std::string& site,
                                 const std::string& id);

Result<Page<stored::JobRecord>> ListJobs(const Store& store, const std::string& site,
                                         const PageRequest& page);

// The queued and the running jobs of all sites, oldest first.
Result<std::vector<v1::Job>> ListUnfinishedJobs(const Store& store);

// Returns the job in its final state, which is another one if it had already ended.
Result<v1::Job> CancelJob(Store& store, const std::string& site, const std::string& id);

// Begins a new attempt, by a remote worker if one is named. Fails with kFailedPrecondition if the
// job has ended.
Result<v1::Job> ClaimJob(Store& store, const std::string& site, const std::string& id,
                         const std::string& worker = "");

// Three ways to end the attempt that ClaimJob() returned. Each fails with kFailedPrecondition if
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

// Adds to `batch` the removal of the jobs that use a session, and of their change sets.
// Returns their ids. Hold the site's lock.
Result<std::vector<std::string>> DeleteJobsOfSession(const Store& store, const v1::Session& session,
                                                     Batch& batch);

}  // namespace revisit::storage
