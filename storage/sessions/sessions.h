#pragma once

#include <string>
#include <vector>

#include "revisit/stored/records.pb.h"
#include "storage/database/records.h"

namespace revisit::storage {

// A clock that reads earlier than the year 2000 counts from the robot's start, not from 1970.
inline constexpr int64_t kEarliestRealTimeS = 946'684'800;

// Names a session. With a uid, it does not stand for a later session of the same name.
struct SessionRef {
  std::string site;
  std::string name;
  std::string uid;
};

inline SessionRef RefOf(const v1::Session& session) {
  return {session.site(), session.name(), session.uid()};
}

// What the session counts against its robot's limits.
inline Usage UsageOf(const v1::Session& session) {
  return {session.state() == v1::SESSION_STATE_OPEN,
          session.scans_dropped() ? 0 : session.size_bytes()};
}

// Returns the existing session if the same request made it. The request must be valid.
Result<v1::Session> CreateSession(Store& store, const v1::CreateSessionRequest& request);

// `field` is what a failure calls the session's name.
Result<stored::SessionRecord> GetSession(const Store& store, const SessionRef& ref,
                                         std::string_view field = "session");

Result<Page<stored::SessionRecord>> ListSessions(const Store& store, const std::string& site,
                                                 const PageRequest& page);

// In the order in which they were sealed.
Result<std::vector<stored::SessionRecord>> ListSealedSessions(const Store& store,
                                                              const std::string& site);

// Fails unless the session holds exactly `scan_count` scans. Sealing twice is harmless. It queues
// the site's upkeep, as deleting a sealed session does.
Result<v1::Session> SealSession(Store& store, const SessionRef& ref, int64_t scan_count);

// Removes the session with its scans, alignment and layers, and every job and change set that
// compares it. If it was sealed, the site's maps and their jobs go too. Other sessions keep their
// alignments. Returns the ids of the removed jobs. A session that `only_if` rejects is as missing.
using SessionFilter = std::function<bool(const stored::SessionRecord&)>;
Result<std::vector<std::string>> DeleteSession(Store& store, const SessionRef& ref,
                                               const SessionFilter& only_if = {});

// Commits `batch` unless the session has been deleted, so that nothing outlives it.
Status CommitToSession(Store& store, const SessionRef& ref, const Batch& batch,
                       Durability durability);

}  // namespace revisit::storage
