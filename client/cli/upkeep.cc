#include "client/cli/upkeep.h"

#include "client/cli/detection.h"

namespace revisit::cli {

Status AwaitUpkeep(const sdk::Client& client, const std::string& site) {
  REVISIT_ASSIGN(const v1::Site record, client.GetSite(site));
  if (record.upkeep_job().empty()) return {};
  REVISIT_ASSIGN(const v1::Job ended, WaitWithProgress(client, site, record.upkeep_job()));
  if (const Status outcome = sdk::JobOutcome(ended); !outcome.ok()) {
    Console::Warn("the history may be out of date, until `revisit site update`: " +
                  outcome.message());
  }
  return {};
}

Status RunUpkeep(const sdk::Client& client, const std::string& site, const v1::Upkeep& upkeep) {
  REVISIT_ASSIGN(const v1::Job queued, client.StartJob(site, upkeep));
  REVISIT_ASSIGN(const v1::Job ended, WaitWithProgress(client, site, queued.id()));
  return sdk::JobOutcome(ended);
}

}  // namespace revisit::cli
