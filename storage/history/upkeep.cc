#include "storage/history/upkeep.h"

#include <google/protobuf/util/message_differencer.h>

#include "storage/database/keys.h"
#include "storage/history/entries.h"
#include "storage/history/entry_filter.h"
#include "storage/history/match_entries.h"
#include "storage/jobs/jobs.h"
#include "storage/sessions/set_aside.h"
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

// The history now has all that was sealed before this job began.
Status NoteCaughtUp(const Store& store, const v1::Job& job, stored::SiteRecord& site) {
  site.clear_behind_time();
  if (site.site().upkeep_job() == job.id()) return {};
  REVISIT_ASSIGN(const auto next, GetJob(store, job.site(), site.site().upkeep_job()));
  *site.mutable_behind_time() = next.job().create_time();
  return {};
}

// Returns false if the result has a session that has since been deleted.
Result<bool> PutStandings(const Store& store, const stored::UpkeepResult& result, v1::Site& site,
                          Batch& batch) {
  REVISIT_ASSIGN(auto sealed, ListSealedSessions(store, site.name()));
  const auto& standings = result.standings();
  const auto is_weighed = [&](const auto& one) { return standings.contains(one.session().uid()); };
  if (std::ranges::count_if(sealed, is_weighed) < std::ssize(standings)) return false;
  for (stored::SessionRecord& record : sealed) {
    v1::Session& session = *record.mutable_session();
    bool edited = SetAsideIfMisdated(record);  // One that an earlier release sealed.
    if (is_weighed(record) && !session.standing().set_aside()) {
      const v1::Standing& standing = standings.at(session.uid());
      edited = !session.has_standing() || !MessageDifferencer::Equals(session.standing(), standing);
      *session.mutable_standing() = standing;
    }
    if (edited) batch.PutRecord(keys::Session(site.name(), session.name()), record);
  }
  SumUpSessions(sealed, site);
  return true;
}

}  // namespace

Status PutUpkeep(const Store& store, const v1::Job& job, const stored::UpkeepResult& result,
                 Batch& batch) {
  const std::string& site = job.site();
  REVISIT_ASSIGN(stored::HistoryRecord history, GetHistoryToEdit(store, site));
  if (history.job() > job.id()) return {};
  REVISIT_ASSIGN(stored::SiteRecord record, GetSite(store, site));
  REVISIT_ASSIGN(const bool is_current, PutStandings(store, result, *record.mutable_site(), batch));
  if (!is_current) return {};
  REVISIT_TRY(NoteCaughtUp(store, job, record));
  REVISIT_ASSIGN(const int64_t open_count,
                 PutEntries(store, record.site(), result, history, batch));
  record.mutable_site()->set_open_entry_count(open_count);
  history.set_job(job.id());
  batch.PutRecord(keys::Site(site), record);
  batch.PutRecord(keys::History(site), history);
  return {};
}

}  // namespace revisit::storage
