#pragma once

#include <optional>
#include <string>

#include "revisit/stored/history.pb.h"
#include "revisit/v1/site.pb.h"
#include "storage/database/records.h"

// The entries of a site's history.
namespace revisit::storage {

// Empty for a site that has had no upkeep.
Result<stored::HistoryRecord> GetHistory(const Store& store, const std::string& site);

// Likewise, but ready to give out ids and revisions. In a store that was made from a backup, those
// lie beyond all that the lost store can have given out.
Result<stored::HistoryRecord> GetHistoryToEdit(const Store& store, const std::string& site);

Result<v1::Entry> GetEntry(const Store& store, const std::string& site, int64_t id);
Result<stored::EntryPoints> GetEntryPoints(const Store& store, const std::string& site, int64_t id);

// Changes nothing if the entry already has that state, note and author.
Result<v1::Entry> ReviewEntry(Store& store, const std::string& site, int64_t id, v1::Review review);

// Adds to `batch` the entry with a new revision, and its keys in the indexes in place of those of
// `earlier`. Hold the site's lock, and put `history` in the batch last.
void PutEntry(v1::Entry& entry, const v1::Entry* earlier, stored::HistoryRecord& history,
              Batch& batch);

// Reads the whole history.
Result<int64_t> CountOpenEntries(const Store& store, const v1::Site& site);

}  // namespace revisit::storage
