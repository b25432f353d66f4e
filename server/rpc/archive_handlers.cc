#include "server/rpc/handlers.h"
#include "server/telemetry/log.h"
#include "storage/whole_store/whole_site.h"

namespace revisit::server {

Status Handle(const Backend& backend, const v1::ExportSiteRequest& request,
              const Replies<v1::ArchivePiece>& replies) {
  return storage::ExportSite(backend.store, request.site(), replies.send);
}

Result<v1::ArchiveSummary> Handle(const Backend& backend, const Requests<v1::ArchivePiece>& next) {
  REVISIT_ASSIGN(const storage::ImportedSite imported, storage::ImportSite(backend.store, next));
  for (const v1::Job& job : imported.queued) backend.jobs.Submit(job.site(), job.id());
  Log(LogLevel::kInfo, "site imported",
      {{"site", imported.summary.site()}, {"caller", backend.caller.name}});
  return imported.summary;
}

Result<v1::DeleteSiteResponse> Handle(const Backend& backend,
                                      const v1::DeleteSiteRequest& request) {
  REVISIT_ASSIGN(const auto job_ids, storage::DeleteSite(backend.store, request.site()));
  for (const std::string& id : job_ids) backend.jobs.Withdraw(request.site(), id);
  Log(LogLevel::kInfo, "site deleted", {{"site", request.site()}, {"caller", backend.caller.name}});
  return v1::DeleteSiteResponse();
}

}  // namespace revisit::server
