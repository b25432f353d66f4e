#include "storage/sites.h"

#include <fmt/format.h>

#include <algorithm>

#include "proto/timestamps.h"
#include "storage/keys.h"

namespace revisit::storage {

Result<v1::Site> CreateSite(Store& store, const std::string& site) {
  const auto lock = store.LockSite(site);
  const Result<stored::SiteRecord> existing = GetSite(store, site);
  if (existing.ok()) return existing->site();
  if (!IsMissing(existing)) return existing.status();

  stored::SiteRecord record;
  record.mutable_site()->set_name(site);
  *record.mutable_site()->mutable_create_time() = proto::Now();
  Batch batch;
  batch.PutRecord(keys::Site(site), record);
  REVISIT_TRY(store.database().Commit(batch));
  return record.site();
}

Result<stored::SiteRecord> GetSite(const Store& store, const std::string& site) {
  auto record = ReadRecord<stored::SiteRecord>(store, keys::Site(site));
  if (IsMissing(record)) return NoSuch("site", "site", site);
  return record;
}

Result<Page<stored::SiteRecord>> ListSites(const Store& store, const PageRequest& page,
                                           const std::vector<std::string>& among) {
  if (among.empty()) return ReadPage<stored::SiteRecord>(store, keys::Sites(), page);
  // Filtering a page of all sites would give away another site's name in its token.
  REVISIT_ASSIGN(const int size, PageSize(page));
  Page<stored::SiteRecord> found;
  for (auto name = std::ranges::upper_bound(among, page.token); name != among.end(); ++name) {
    if (std::ssize(found.records) == size) {
      found.next_token = found.records.back().site().name();
      break;
    }
    Result<stored::SiteRecord> record = GetSite(store, *name);
    if (!IsMissing(record)) {
      REVISIT_ASSIGN(found.records.emplace_back(), std::move(record));
    }
  }
  return found;
}

Result<std::string> NewId(const Store& store, const std::string& site, Batch& batch) {
  REVISIT_ASSIGN(stored::SiteRecord record, GetSite(store, site));
  // Starting from the time keeps ids apart between sites too, so a mistyped site finds nothing.
  const proto::Timestamp now = proto::Now();
  const uint64_t now_us = now.seconds() * 1'000'000 + now.nanos() / 1000;
  record.set_last_id(std::max(now_us, record.last_id() + 1));
  batch.PutRecord(keys::Site(site), record);
  return fmt::format("{:014x}", record.last_id());
}

}  // namespace revisit::storage
