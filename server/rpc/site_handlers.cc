#include "proto/names.h"
#include "server/rpc/handlers.h"
#include "storage/sites.h"

namespace revisit::server {

Result<v1::Site> Handle(const Backend& backend, const v1::CreateSiteRequest& request) {
  REVISIT_TRY(proto::ValidateName(request.site()).Within("site"));
  return storage::CreateSite(backend.store, request.site());
}

Result<v1::Site> Handle(const Backend& backend, const v1::GetSiteRequest& request) {
  REVISIT_ASSIGN(const auto record, storage::GetSite(backend.store, request.site()));
  return record.site();
}

Result<v1::ListSitesResponse> Handle(const Backend& backend, const v1::ListSitesRequest& request) {
  REVISIT_ASSIGN(const auto page,
                 storage::ListSites(backend.store, PageOf(request), backend.caller.sites));
  v1::ListSitesResponse response;
  for (const auto& record : page.records) *response.add_sites() = record.site();
  response.set_next_page_token(page.next_token);
  return response;
}

}  // namespace revisit::server
