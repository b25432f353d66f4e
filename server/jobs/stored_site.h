#pragma once

#include <map>
#include <mutex>
#include <string>

#include "revisit/work/work.pb.h"
#include "server/jobs/aligning_turns.h"
#include "server/telemetry/metrics.h"
#include "storage/sessions/sessions.h"

namespace revisit::server {

// A site in this process's store. Safe to call from many threads, as a remote worker's calls are.
class StoredSite : public SiteAccess {
 public:
  StoredSite(storage::Store& store, AligningTurns& turns, Metrics& metrics, std::string site)
      : store_(store), turns_(turns), metrics_(metrics), site_(std::move(site)) {}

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
  storage::SessionRef Ref(const std::string& session);

  storage::Store& store_;
  AligningTurns& turns_;
  Metrics& metrics_;
  const std::string site_;

  std::mutex mutex_;
  std::map<std::string, std::string> uids_;  // So that a name means one session for the whole job.
  std::map<std::string, std::string> initial_poses_;  // As they were when each was last opened.
};

}  // namespace revisit::server
