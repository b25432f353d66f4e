#include "storage/history/upkeep.h"

#include <google/protobuf/util/message_differencer.h>

#include "proto/timestamps.h"
#include "storage/database/keys.h"
#include "storage/history/entries.h"
#include "storage/history/entry_filter.h"
#include "storage/history/match_entries.h"
#include "storage/sessions/sessions.h"
#include "storage/sessions/sites.h"

namespace revisit::storage {
namespace {

using google::protobuf::util::MessageDifferencer;

// The result's entries with their ids, tracks and reviews, and the revisions that they had.
std::vector<v1::Entry> Identify(std::vector<v1::Entry> fresh, const std::vector<v1::Entry>& stored,
                                const std::vector<EntryMatch>& matches,
                                stored::HistoryRecord& history) {
  for (size_t i = 0; i < fresh.size(); ++i) {
    v1::Entry& entry = fresh[i];
    const auto& [same, likest] = matches[i];
    if (!same) history.set_last_entry_id(history.last_entry_id() + 1);
    entry.set_id(same ? stored[*same].id() : history.last_entry_id());
    entry.set_revision(same ? stored[*same].revision() : 0);
    entry.set_track(fresh[std::min<size_t>(entry.track(), i)].id());
    entry.mutable_review()->set_state(v1::REVIEW_STATE_OPEN);
    if (likest) *entry.mutable_review() = stored[*likest].review();
  }
  return fresh;
}

// Returns how many entries are open.
Result<int64_t> PutEntries(const Store& store, const v1::Site& site,
                           const stored::UpkeepResult& result, stored::HistoryRecord& history,
                           Batch& batch) {
  REVISIT_ASSIGN(const auto stored, ReadAll<v1::Entry>(store, keys::Entries(site.name())));
  std::vector<v1::Entry> fresh;
  for (const auto& new_entry : result.entries())
    fresh.emplace_back(new_entry.entry()).set_site(site.name());
  const std::vector<EntryMatch> matches = MatchEntries(fresh, stored);
  fresh = Identify(std::move(fresh), stored, matches, history);

  const EntryFilter open = EntryFilter::OfOpen(site);
  int64_t open_count = 0;
  std::vector<bool> kept(stored.size());
  for (int i = 0; i < std::ssize(fresh); ++i) {
    open_count += open.Passes(fresh[i]);
    const std::optional<size_t>& same = matches[i].same;
    if (same) kept[*same] = true;
    if (same && MessageDifferencer::Equals(fresh[i], stored[*same])) continue;
    PutEntry(fresh[i], same ? &stored[*same] : nullptr, history, batch);
    batch.Put(Family::kDerived, keys::Entry(site.name(), fresh[i].id()),
              result.entries(i).points().SerializeAsString());
  }
  for (size_t j = 0; j < stored.size(); ++j) {
    if (kept[j] || stored[j].withdrawn()) continue;
    // It stays, so that watchers hear of it, and so that its review holds if it is found again.
    v1::Entry withdrawn = stored[j];
    withdrawn.set_withdrawn(true);
    withdrawn.clear_supporting();
    withdrawn.clear_opposing();
    PutEntry(withdrawn, &stored[j], history, batch);
    batch.Put(Family::kDerived, keys::Entry(site.name(), withdrawn.id()), "");
  }
  return open_count;
}

// The visits before this time lose their scans.
Result<int64_t> DropBeforeNs(const v1::Job& job, const v1::SiteSettings& settings) {
  int64_t before_ns = INT64_MIN;
  if (job.upkeep().has_drop_scans_before()) {
    REVISIT_ASSIGN(before_ns, proto::ToNanoseconds(job.upkeep().drop_scans_before()));
  }
  if (settings.keep_scans().seconds() == 0) return before_ns;
  proto::Timestamp oldest = proto::Now();
  oldest.set_seconds(oldest.seconds() - settings.keep_scans().seconds());
  REVISIT_ASSIGN(const int64_t oldest_ns, proto::ToNanoseconds(oldest));
  return std::max(before_ns, oldest_ns);
}

Result<int> DeleteOldScans(Store& store, const v1::Job& job, const stored::UpkeepResult& result) {
  const auto lock = store.LockSite(job.site());
  REVISIT_ASSIGN(const stored::SiteRecord site, GetSite(store, job.site()));
  REVISIT_ASSIGN(const int64_t before_ns, DropBeforeNs(job, site.site().settings()));
  if (before_ns == INT64_MIN) return 0;
  REVISIT_ASSIGN(auto records, ReadAll<stored::SessionRecord>(store, keys::Sessions(job.site())));
  Batch batch;
  std::vector<v1::Session> dropped;
  for (stored::SessionRecord& record : records) {
    v1::Session& session = *record.mutable_session();
    if (session.scans_dropped() || std::ranges::count(result.droppable(), session.uid()) == 0)
      continue;
    REVISIT_ASSIGN(const int64_t time_ns, proto::ToNanoseconds(session.visit_time()));
    if (time_ns >= before_ns) continue;
    dropped.push_back(session);
    session.set_scans_dropped(true);
    batch.PutRecord(keys::Session(job.site(), session.name()), record);
    batch.DeletePrefix(Family::kScans, keys::Scans(job.site(), session.uid()));
  }
  // Syncing this also syncs the layers that were written before it, which now stand for the scans.
  if (!dropped.empty()) REVISIT_TRY(store.database().Commit(batch));
  for (const v1::Session& session : dropped) store.usage().Add(session.robot(), -UsageOf(session));
  return static_cast<int>(dropped.size());
}

}  // namespace

Status PutUpkeep(const Store& store, const v1::Job& job, const stored::UpkeepResult& result,
                 Batch& batch) {
  const std::string& site = job.site();
  REVISIT_ASSIGN(stored::HistoryRecord history, GetHistory(store, site));
  REVISIT_ASSIGN(auto sessions, ReadAll<stored::SessionRecord>(store, keys::Sessions(site)));
  std::erase_if(sessions, [&](const auto& record) {
    return !result.standings().contains(record.session().uid());
  });
  if (history.job() > job.id() || sessions.size() < result.standings().size()) return {};

  for (stored::SessionRecord& record : sessions) {
    v1::Session& session = *record.mutable_session();
    const v1::Standing& standing = result.standings().at(session.uid());
    if (session.has_standing() && MessageDifferencer::Equals(session.standing(), standing))
      continue;
    *session.mutable_standing() = standing;
    batch.PutRecord(keys::Session(site, session.name()), record);
  }
  REVISIT_ASSIGN(stored::SiteRecord record, GetSite(store, site));
  REVISIT_ASSIGN(const int64_t open_count,
                 PutEntries(store, record.site(), result, history, batch));
  record.mutable_site()->set_open_entry_count(open_count);
  history.set_job(job.id());
  batch.PutRecord(keys::Site(site), record);
  batch.PutRecord(keys::History(site), history);
  return {};
}

Result<int> DropOldScans(Store& store, const v1::Job& job, const stored::UpkeepResult& result) {
  REVISIT_ASSIGN(const int dropped, DeleteOldScans(store, job, result));
  if (dropped > 0) REVISIT_TRY(store.database().Reclaim(Family::kScans, keys::OfSite(job.site())));
  return dropped;
}

}  // namespace revisit::storage
