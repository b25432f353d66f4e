#include "storage/sessions/sites.h"

#include <fmt/format.h>
#include <google/protobuf/util/field_mask_util.h>

#include <algorithm>

#include "algorithms/detectors/registry.h"
#include "proto/names.h"
#include "proto/timestamps.h"
#include "storage/database/keys.h"
#include "storage/history/entries.h"

namespace revisit::storage {
namespace {

Result<v1::Site> CommitSite(Store& store, const stored::SiteRecord& record) {
  Batch batch;
  batch.PutRecord(keys::Site(record.site().name()), record);
  REVISIT_TRY(store.database().Commit(batch));
  return record.site();
}

}  // namespace

Result<v1::Site> CreateSite(Store& store, const std::string& site) {
  const auto lock = store.LockSite(site);
  const Result<stored::SiteRecord> existing = GetSite(store, site);
  if (existing.ok()) return existing->site();
  if (!IsMissing(existing)) return existing.status();
  REVISIT_TRY(CheckNotImporting(store, site));

  stored::SiteRecord record;
  record.mutable_site()->set_name(site);
  *record.mutable_site()->mutable_create_time() = proto::Now();
  record.mutable_site()->mutable_settings()->add_detections()->set_detector(
      std::string(kDefaultDetector));
  return CommitSite(store, record);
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

std::string TokenAfterSite(const std::string& site, const std::vector<std::string>& among) {
  return among.empty() ? TokenOfKey(keys::Site(site)) : site;
}

Status CheckNotImporting(Store& store, const std::string& site) {
  if (!store.IsImporting(site)) return {};
  return Unavailable("site: " + proto::Quoted(site) + " is being imported");
}

Result<v1::Site> UpdateSite(Store& store, const std::string& site, const v1::SiteSettings& settings,
                            const google::protobuf::FieldMask& paths) {
  using Masks = google::protobuf::util::FieldMaskUtil;
  const auto lock = store.LockSite(site);
  REVISIT_ASSIGN(stored::SiteRecord record, GetSite(store, site));
  Masks::MergeOptions replacing;
  replacing.set_replace_message_fields(true);
  replacing.set_replace_repeated_fields(true);
  Masks::MergeMessageTo(settings, paths, replacing, record.mutable_site()->mutable_settings());
  return CommitSite(store, record);
}

Result<v1::Site> SetZone(Store& store, const std::string& site, const std::string& name,
                         const std::optional<v1::Zone>& zone) {
  constexpr size_t kMostZones = 1000;
  const auto lock = store.LockSite(site);
  REVISIT_ASSIGN(stored::SiteRecord record, GetSite(store, site));
  std::vector<v1::Zone> zones(record.site().zones().begin(), record.site().zones().end());
  std::erase_if(zones, [&](const v1::Zone& other) { return other.name() == name; });
  if (zone) zones.push_back(*zone);
  if (zones.size() > kMostZones) {
    return FailedPrecondition(fmt::format("zone: a site may have at most {} zones", kMostZones));
  }
  std::ranges::sort(zones, {}, &v1::Zone::name);
  record.mutable_site()->mutable_zones()->Assign(zones.begin(), zones.end());
  REVISIT_ASSIGN(const int64_t open_count, CountOpenEntries(store, record.site()));
  record.mutable_site()->set_open_entry_count(open_count);
  return CommitSite(store, record);
}

std::string NextId(stored::SiteRecord& record) {
  // Starting from the time keeps ids apart between sites too, so a mistyped site finds nothing.
  const proto::Timestamp now = proto::Now();
  const uint64_t now_us = now.seconds() * 1'000'000 + now.nanos() / 1000;
  record.set_last_id(std::max(now_us, record.last_id() + 1));
  return fmt::format("{:014x}", record.last_id());
}

Result<std::string> NewId(const Store& store, const std::string& site, Batch& batch) {
  REVISIT_ASSIGN(stored::SiteRecord record, GetSite(store, site));
  std::string id = NextId(record);
  batch.PutRecord(keys::Site(site), record);
  return id;
}

}  // namespace revisit::storage
