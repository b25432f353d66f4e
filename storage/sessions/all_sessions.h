#pragma once

#include <functional>

#include "storage/sessions/sessions.h"

// Work on the sessions of all sites at once.
namespace revisit::storage {

// Hands each session to `take`, until that fails.
Status WalkSessions(const Store& store,
                    const std::function<Status(const stored::SessionRecord&)>& take);

// Fills the store's ledger of usage. Call it once, before any session is written.
Status CountUsage(Store& store);

// Deletes the open sessions that have had no new scan since that time, and returns them.
Result<std::vector<v1::Session>> ExpireSessions(Store& store, int64_t idle_since_ns);

}  // namespace revisit::storage
