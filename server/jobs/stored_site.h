#pragma once

#include <map>
#include <mutex>
#include <string>

#include "revisit/work/work.pb.h"
#include "server/jobs/aligning_turns.h"
#include "server/telemetry/metrics.h"
#include "storage/sessions/sessions.h"

namespace revisit::server {

// The name of a site's turn at aligning.
inline std::string AligningOf(const std::string& site) { return "align " + site; }

// A site in this process's store, for one attempt at a job. Safe to call from many threads, as a
// remote worker's calls are.
class StoredSite : public SiteAccess {
 public:
  StoredSite(storage::Store& store, AligningTurns& turns, Metrics& metrics, const v1::Job& attempt)
      : store_(store), turns_(turns), metrics_(metrics), attempt_(attempt), site_(attempt.site()) {}

  Status NoteWorkOn(const std::string& session) override;
  Result<std::vector<SealedSession>> ListSealed() override;
  Result<Session> Open(const std::string& session) override;
  Result<Lease> ReserveAligning(const Progress& progress) override;
  Status KeepAlignment(const std::string& session, const Alignment& alignment) override;
  Status MarkUnplaceable(const std::string& session, const Status& why) override;
  Status ForgetAlignments() override;
  Result<Lease> ReserveMapping(const Progress& progress) override;
  std::shared_ptr<LayerStore> OpenSiteLayers() override;

  // What ListSealed() and Open() are made of. The last two need a session that has been described.
  Result<work::SealedSessions> DescribeSealed();
  Result<work::OpenedSession> Describe(const std::string& session);
  Result<std::string> ReadScan(const std::string& session, size_t index);
  std::shared_ptr<LayerStore> OpenLayers(const std::string& session);

 private:
  Result<work::OpenedSession> Gather(const std::string& session);
  Status Blame(const std::string& session, const Status& failure);
  Status NoteBuilding(const std::string& session, bool is_building);
  storage::SessionRef Ref(const std::string& session);

  storage::Store& store_;
  AligningTurns& turns_;
  Metrics& metrics_;
  const v1::Job attempt_;
  const std::string site_;

  std::mutex mutex_;
  std::string working_on_;
  std::map<std::string, std::string> uids_;  // So that a name means one session for the whole job.
  std::map<std::string, std::string> initial_poses_;  // As they were when each was last opened.
};

}  // namespace revisit::server
