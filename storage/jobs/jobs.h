#pragma once

#include <string>
#include <vector>

#include "revisit/stored/records.pb.h"
#include "storage/database/records.h"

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
// One that realigns the site is added even if another is queued.
Status QueueUpkeep(const Store& store, stored::SiteRecord& site, Batch& batch,
                   bool realign = false);

bool Names(const v1::Comparison& comparison, const std::string& session);

// Adds the job to `batch`, and keeps the list of unfinished jobs in step. Hold the site's lock.
v1::Job PutJob(stored::JobRecord record, Batch& batch);

Result<stored::JobRecord> GetJob(const Store& store, const std::string& site,
                                 const std::string& id);

Result<Page<stored::JobRecord>> ListJobs(const Store& store, const std::string& site,
                                         const PageRequest& page);

// The queued and the running jobs of all sites, oldest first.
Result<std::vector<v1::Job>> ListUnfinishedJobs(const Store& store);

// Adds to `batch` the removal of the jobs that use a session, and of their change sets.
// Returns their ids. Hold the site's lock.
Result<std::vector<std::string>> DeleteJobsOfSession(const Store& store, const v1::Session& session,
                                                     Batch& batch);

}  // namespace revisit::storage
