#include "tests/support/history/running_site.h"

namespace revisit {

Result<RunningSite> RunningSite::Start(const std::filesystem::path& folder, int workers) {
  REVISIT_ASSIGN(auto server, server::Server::Start(
                                  {.data = folder, .listen = "127.0.0.1:0", .workers = workers}));
  return RunningSite(std::move(server));
}

Status RunningSite::Upload(const std::string& session, const std::string& robot,
                           const simulation::SessionPlan& plan) const {
  const MemoryScanSource recorded = Record(simulation::SimulatedSession(plan));
  std::vector<Scan> scans;
  for (const ScanHeader& header : recorded.headers())
    scans.push_back({header, *recorded.Read(scans.size())});
  REVISIT_ASSIGN(
      const v1::Session open,
      client_.OpenSession({kName, session, robot, plan.start_time_ns, recorded.sensors()}));
  REVISIT_TRY(client_.UploadScans(open, 0, scans));
  return client_.SealSession(open, std::ssize(scans)).status();
}

Result<v1::Job> RunningSite::AwaitUpkeep() const {
  REVISIT_ASSIGN(const v1::Site site, client_.GetSite(kName));
  REVISIT_ASSIGN(v1::Job job, client_.WaitForJob(kName, site.upkeep_job()));
  REVISIT_TRY(sdk::JobOutcome(job));
  return job;
}

Result<v1::HistoryUpdate> RunningSite::History(const v1::HistoryFilter& filter) const {
  REVISIT_TRY(AwaitUpkeep().status());
  return client_.ListHistory(kName, filter);
}

}  // namespace revisit
