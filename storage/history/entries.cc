#include "storage/history/entries.h"

#include "proto/geometry.h"
#include "proto/timestamps.h"
#include "storage/database/keys.h"
#include "storage/history/entry_index.h"
#include "storage/sessions/sites.h"

namespace revisit::storage {
namespace {

Status NoSuchEntry(int64_t id) { return NoSuch("entry", "entry", std::to_string(id)); }

bool IsOpen(const v1::Entry& entry, const EntryFilter& open) {
  return !entry.withdrawn() && open.Passes(entry);
}

}  // namespace

Result<stored::HistoryRecord> GetHistory(const Store& store, const std::string& site) {
  auto history = ReadRecord<stored::HistoryRecord>(store, keys::History(site));
  if (IsMissing(history)) return stored::HistoryRecord();
  return history;
}

// No site keeps up an entry a second, or an edit a microsecond, so the time of the restore is ahead
// of both counts. It also tells two restores of one backup apart.
Result<stored::HistoryRecord> GetHistoryToEdit(const Store& store, const std::string& site) {
  constexpr int64_t kStartOf2025S = 1'735'689'600;  // Keeps the ids short.
  REVISIT_ASSIGN(stored::HistoryRecord history, GetHistory(store, site));
  const auto origin = ReadRecord<stored::StoreRecord>(store, keys::Store());
  if (IsMissing(origin)) return history;
  REVISIT_TRY(origin.status());
  const proto::Timestamp& restored = origin->restore_time();
  const int64_t first_id = restored.seconds() - kStartOf2025S;
  const int64_t first_revision = first_id * 1'000'000 + restored.nanos() / 1000;
  if (history.revision() >= first_revision) return history;
  stored::HistoryRecord::LostRevisions& lost = *history.add_lost();
  lost.set_after(history.revision());
  lost.set_before(first_revision);
  history.set_revision(first_revision);
  history.set_last_entry_id(std::max(history.last_entry_id(), first_id));
  return history;
}

Result<v1::Entry> GetEntry(const Store& store, const std::string& site, int64_t id) {
  return ReadOfSite<v1::Entry>(store, site, keys::Entry(site, id), NoSuchEntry(id));
}

Result<stored::EntryPoints> GetEntryPoints(const Store& store, const std::string& site,
                                           int64_t id) {
  auto points = ReadRecord<stored::EntryPoints>(store, keys::Entry(site, id), Family::kDerived);
  if (!IsMissing(points)) return points;
  REVISIT_TRY(GetEntry(store, site, id).status());
  return stored::EntryPoints();
}

Result<v1::Entry> ReviewEntry(Store& store, const std::string& site, int64_t id,
                              v1::Review review) {
  const auto lock = store.LockSite(site);
  REVISIT_ASSIGN(v1::Entry earlier, GetEntry(store, site, id));
  const v1::Review& last = earlier.review();
  if (last.state() == review.state() && last.note() == review.note() &&
      last.author() == review.author()) {
    return earlier;
  }
  REVISIT_ASSIGN(stored::HistoryRecord history, GetHistoryToEdit(store, site));
  REVISIT_ASSIGN(stored::SiteRecord record, GetSite(store, site));
  v1::Entry entry = earlier;
  *review.mutable_time() = proto::Now();
  *entry.mutable_review() = std::move(review);
  const EntryFilter open = EntryFilter::OfOpen(record.site());
  record.mutable_site()->set_open_entry_count(record.site().open_entry_count() +
                                              IsOpen(entry, open) - IsOpen(earlier, open));

  Batch batch;
  PutEntry(entry, &earlier, history, batch);
  batch.PutRecord(keys::History(site), history);
  batch.PutRecord(keys::Site(site), record);
  REVISIT_TRY(store.database().Commit(batch));
  return entry;
}

void PutEntry(v1::Entry& entry, const v1::Entry* earlier, stored::HistoryRecord& history,
              Batch& batch) {
  if (earlier != nullptr) {
    for (std::string& key : IndexKeysOf(*earlier)) batch.DeleteRecord(std::move(key));
    batch.DeleteRecord(keys::Revision(entry.site(), earlier->revision()));
  }
  history.set_revision(history.revision() + 1);
  entry.set_revision(history.revision());
  batch.PutRecord(keys::Entry(entry.site(), entry.id()), entry);
  batch.Put(Family::kRecords, keys::Revision(entry.site(), entry.revision()),
            RankOf(SeenNs(entry), entry.id()));

  Eigen::AlignedBox3d bounds_m;
  for (const Eigen::AlignedBox3d& box_m : BoxesOf(entry)) bounds_m.extend(box_m);
  const v1::Box whole = proto::ToProto(bounds_m);
  for (std::string& key : IndexKeysOf(entry)) batch.PutRecord(std::move(key), whole);

  if (history.has_bounds()) bounds_m.extend(*proto::FromProto(history.bounds()));
  *history.mutable_bounds() = proto::ToProto(bounds_m);
}

Result<int64_t> CountOpenEntries(const Store& store, const v1::Site& site) {
  const EntryFilter open = EntryFilter::OfOpen(site);
  int64_t count = 0;
  const auto visit = [&](std::string_view, std::string_view value) -> Result<bool> {
    REVISIT_ASSIGN(const auto entry, ParseRecord<v1::Entry>(value));
    count += IsOpen(entry, open);
    return true;
  };
  REVISIT_TRY(store.database().Walk(Family::kRecords, keys::Entries(site.name()), "", visit));
  return count;
}

}  // namespace revisit::storage
