#include "proto/names.h"
#include "server/rpc/handlers.h"
#include "server/telemetry/log.h"
#include "storage/history/lag.h"
#include "storage/sessions/sites.h"

namespace revisit::server {
namespace {

// While a site moves, two stores hold it, and it is listed only where the map says. The page is
// full unless it is the last.
Result<v1::ListSitesResponse> ListOwnSites(const Backend& backend, int size, std::string token) {
  v1::ListSitesResponse own;
  do {
    REVISIT_ASSIGN(
        const auto page,
        storage::ListSites(backend.store, {size - own.sites_size(), token}, backend.caller.sites));
    for (const stored::SiteRecord& record : page.records) {
      if (!backend.shards.CheckOwn(record.site().name()).ok()) continue;
      v1::Site& site = *own.add_sites();
      REVISIT_ASSIGN(site, storage::SiteWithLag(backend.store, record));
      site.set_shard(backend.shards.own_shard());
    }
    token = page.next_token;
  } while (!token.empty() && own.sites_size() < size);
  own.set_next_page_token(token);
  return own;
}

}  // namespace

Result<v1::Site> Handle(const Backend& backend, const v1::CreateSiteRequest& request) {
  REVISIT_TRY(proto::ValidateName(request.site()).Within("site"));
  return storage::CreateSite(backend.store, request.site());
}

Result<v1::Site> Handle(const Backend& backend, const v1::GetSiteRequest& request) {
  REVISIT_ASSIGN(const auto record, storage::GetSite(backend.store, request.site()));
  return storage::SiteWithLag(backend.store, record);
}

Result<v1::ListSitesResponse> Handle(const Backend& backend, const v1::ListSitesRequest& request) {
  REVISIT_ASSIGN(const int size, storage::PageSize(PageOf(request)));
  REVISIT_ASSIGN(v1::ListSitesResponse all, ListOwnSites(backend, size, request.page_token()));
  if (request.this_shard_only()) return all;

  bool has_more = !all.next_page_token().empty();
  auto& sites = *all.mutable_sites();
  for (const auto& [shard, page] : backend.peers.ListSites(request, backend.token)) {
    if (page.ok()) {
      sites.MergeFrom(page->sites());
      has_more = has_more || !page->next_page_token().empty();
    } else {
      Log(LogLevel::kWarning, "shard does not list its sites",
          {{"shard", shard}, {"error", page.status().message()}});
      all.add_unreachable(shard);
    }
  }
  std::sort(sites.begin(), sites.end(),
            [](const v1::Site& a, const v1::Site& b) { return a.name() < b.name(); });
  if (has_more || sites.size() > size) {
    while (sites.size() > size) sites.RemoveLast();
    all.set_next_page_token(storage::TokenAfterSite(sites.rbegin()->name(), backend.caller.sites));
  }
  return all;
}

}  // namespace revisit::server
