#pragma once

#include <string>

#include "revisit/stored/records.pb.h"
#include "storage/database/records.h"

// How far the sites' histories are from having all their sessions.
namespace revisit::storage {

// The site as the API shows it, with `behind` filled in.
Result<v1::Site> SiteWithLag(const Store& store, const stored::SiteRecord& record);

struct LagOfAllSites {
  int64_t flagged_sessions = 0;
  int64_t longest_behind_s = 0;
};
Result<LagOfAllSites> SumUpLag(const Store& store);

}  // namespace revisit::storage
