#pragma once

#include <functional>
#include <string>
#include <vector>

#include "revisit/v1/archive.pb.h"
#include "revisit/v1/job.pb.h"
#include "storage/database/store.h"

// Moving a site, with all that it holds, out of a store and into one.
namespace revisit::storage {

// Sends the site as it is when the call begins.
Status ExportSite(const Store& store, const std::string& site,
                  const std::function<Status(const v1::ArchivePiece&)>& send);

struct ImportedSite {
  v1::ArchiveSummary summary;
  std::vector<v1::Job> queued;  // Its unfinished jobs.
};

// Stores the site whole or not at all. `next` fills in a piece, or returns false at the end.
Result<ImportedSite> ImportSite(Store& store, const std::function<bool(v1::ArchivePiece&)>& next);

// Returns the ids of its unfinished jobs. Where there is no such site, it still clears away what a
// crash during an import has left.
Result<std::vector<std::string>> DeleteSite(Store& store, const std::string& site);

}  // namespace revisit::storage
