#pragma once

#include <optional>
#include <string>

#include "revisit/stored/records.pb.h"
#include "storage/database/records.h"

namespace revisit::storage {

// Returns the site of that name if there is one already.
Result<v1::Site> CreateSite(Store& store, const std::string& site);

Result<stored::SiteRecord> GetSite(const Store& store, const std::string& site);

// With names in `among`, which must be in ascending order, only those sites.
Result<Page<stored::SiteRecord>> ListSites(const Store& store, const PageRequest& page,
                                           const std::vector<std::string>& among = {});

// The token with which ListSites() goes on after that site, in any store.
std::string TokenAfterSite(const std::string& site, const std::vector<std::string>& among);

// Hold the site's lock.
Status CheckNotImporting(Store& store, const std::string& site);

// Takes the fields of `settings` that `paths` name. They must be valid.
Result<v1::Site> UpdateSite(Store& store, const std::string& site, const v1::SiteSettings& settings,
                            const google::protobuf::FieldMask& paths);

// Replaces the zone of that name with a valid one, or with none.
Result<v1::Site> SetZone(Store& store, const std::string& site, const std::string& name,
                         const std::optional<v1::Zone>& zone);

// An id that sorts after all earlier ones of the site, even if the clock was set back. Hold the
// site's lock until the record is committed.
std::string NextId(stored::SiteRecord& record);

// Likewise, for a batch that needs only one id and does not otherwise edit the site.
Result<std::string> NewId(const Store& store, const std::string& site, Batch& batch);

// Reads a record of a site. If it is missing, says whether the site or the record is unknown.
template <typename Record>
Result<Record> ReadOfSite(const Store& store, const std::string& site, const std::string& key,
                          const Status& if_missing) {
  Result<Record> record = ReadRecord<Record>(store, key);
  if (!IsMissing(record)) return record;
  REVISIT_TRY(GetSite(store, site).status());
  return if_missing;
}

}  // namespace revisit::storage
