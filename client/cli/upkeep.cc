#include "client/cli/upkeep.h"

#include "client/cli/detection.h"

namespace revisit::cli {

Result<bool> AwaitUpkeep(const sdk::Client& client, const std::string& site) {
  REVISIT_ASSIGN(const v1::Site record, client.GetSite(site));
  if (record.upkeep_job().empty()) return true;
  REVISIT_ASSIGN(const v1::Job ended, WaitWithProgress(client, site, record.upkeep_job()));
  const Status outcome = sdk::JobOutcome(ended);
  if (!outcome.ok()) WarnIfBehind("its update did not succeed: " + outcome.message());
  return outcome.ok();
}

void WarnIfBehind(const std::string& behind) {
  if (!behind.empty()) Console::Warn("the history is behind: " + behind);
}

Status RunUpkeep(const sdk::Client& client, const std::string& site, const v1::Upkeep& upkeep) {
  REVISIT_ASSIGN(const v1::Job queued, client.StartJob(site, upkeep));
  REVISIT_ASSIGN(const v1::Job ended, WaitWithProgress(client, site, queued.id()));
  return sdk::JobOutcome(ended);
}

}  // namespace revisit::cli
