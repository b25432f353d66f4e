#pragma once

#include <memory>
#include <string>
#include <vector>

#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"
#include "algorithms/site/history/member.h"
#include "algorithms/site/history/work_ledger.h"

namespace revisit {

struct SealedSession {
  std::string name;
  std::optional<std::string> unplaceable;  // Why an earlier attempt to align it failed, if one did.
  std::string uid;
  int64_t time_ns = 0;  // Of the session.
  std::string robot;
  std::vector<history::Detection> detections;
  bool scans_dropped = false;
  bool weighed = false;  // An upkeep job has taken it in.
  bool flagged = false;
  bool set_aside = false;  // Only a job that names it may open it.
  bool is_survey = false;
};

// All that a job needs of its site, wherever the site is stored. For one job on one thread.
class SiteAccess : public history::WorkLedger {
 public:
  // In the order in which they were sealed.
  virtual Result<std::vector<SealedSession>> ListSealed() = 0;

  // The session's scans and layers, and its alignment if it has one.
  virtual Result<Session> Open(const std::string& session) = 0;

  // Waits until no other job is aligning sessions of this site. None will while the lease lives.
  using Lease = std::shared_ptr<void>;
  virtual Result<Lease> ReserveAligning(const Progress& progress) = 0;

  // Both need the lease, and a session that this object has opened.
  virtual Status KeepAlignment(const std::string& session, const Alignment& alignment) = 0;
  virtual Status MarkUnplaceable(const std::string& session, const Status& why) = 0;

  // Takes all sessions that have their scans off the site again, with their layers and its maps.
  // Each keeps its place as its initial pose. It needs both leases.
  virtual Status ForgetAlignments() = 0;

  // Waits until no other job is making a map or the history of this site. Take it before the lease
  // on aligning.
  virtual Result<Lease> ReserveMapping(const Progress& progress) = 0;

  // The layers that are built from all the site's sessions. They need the lease on mapping.
  virtual std::shared_ptr<LayerStore> OpenSiteLayers() = 0;
};

}  // namespace revisit
