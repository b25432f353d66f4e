#pragma once

#include "algorithms/site/site_access.h"
#include "server/worker/borrowed_job.h"

namespace revisit::server {

// A site in the store of the server that lent a job. The job must outlive all that this returns.
class RemoteSite : public SiteAccess {
 public:
  explicit RemoteSite(BorrowedJob& job) : job_(job) {}

  Status NoteWorkOn(const std::string& session) override;
  Result<std::vector<SealedSession>> ListSealed() override;
  Result<Session> Open(const std::string& session) override;
  Result<Lease> ReserveAligning(const Progress& progress) override;
  Status KeepAlignment(const std::string& session, const Alignment& alignment) override;
  Status MarkUnplaceable(const std::string& session, const Status& why) override;
  Status ForgetAlignments() override;
  Result<Lease> ReserveMapping(const Progress& progress) override;
  std::shared_ptr<LayerStore> OpenSiteLayers() override;

 private:
  Result<Lease> Reserve(work::Turn turn, const Progress& progress);

  BorrowedJob& job_;
};

}  // namespace revisit::server
