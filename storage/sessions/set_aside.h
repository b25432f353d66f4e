#pragma once

#include <string>

#include "storage/sessions/sessions.h"

// Sessions that are kept out of their site's work: those whose time cannot be true, and those that
// have made a job fail.
namespace revisit::storage {

// Sets a sealed session aside if its time cannot be true, and returns whether that edited it.
bool SetAsideIfMisdated(stored::SessionRecord& record);

// Works out what a site shows of its sealed sessions: the last visit, and how many are flagged.
void SumUpSessions(const std::vector<stored::SessionRecord>& sealed, v1::Site& site);

// Takes one more into that sum.
void AddToSum(const stored::SessionRecord& sealed, v1::Site& site);

// The next two add to `batch`. Hold the site's lock, and put `site` in the batch afterwards.

// False if there is no such sealed session, or it is set aside already.
Result<bool> SetAside(const Store& store, const std::string& session, const std::string& why,
                      stored::SiteRecord& site, Batch& batch);

// Lets back in all that have made a job fail.
Status RetrySessions(const Store& store, stored::SiteRecord& site, Batch& batch);

// Corrects the time of a sealed session, lets it back in if that was its fault, and queues the
// site's upkeep. Any time in the past is believed. `ref` needs no uid.
Result<v1::Session> SetVisitTime(Store& store, const SessionRef& ref,
                                 const google::protobuf::Timestamp& time);

}  // namespace revisit::storage
