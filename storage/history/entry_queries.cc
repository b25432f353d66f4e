#include "storage/history/entry_queries.h"

#include <map>

#include "proto/geometry.h"
#include "storage/database/keys.h"
#include "storage/history/entries.h"
#include "storage/history/entry_index.h"
#include "storage/history/lag.h"
#include "storage/sessions/sites.h"

namespace revisit::storage {
namespace {

constexpr size_t kMostReplyBytes = 2 << 20;  // Half of what a gRPC client accepts by default.

// Read before the entries, so that a reply never claims to be more current than it is.
template <typename Reply>
Result<EntryFilter> BeginReply(const Store& store, const std::string& site,
                               const v1::HistoryFilter& asked, Reply& reply) {
  REVISIT_ASSIGN(const stored::SiteRecord record, GetSite(store, site));
  REVISIT_ASSIGN(const v1::Site shown, SiteWithLag(store, record));
  reply.set_behind(shown.behind());
  reply.set_flagged_session_count(shown.flagged_session_count());
  Result<EntryFilter> filter = EntryFilter::Of(asked, record.site());
  REVISIT_TRY(filter.status().Within("filter"));
  return filter;
}

Status CheckRevision(const stored::HistoryRecord& history, int64_t revision) {
  const auto holds_it = [&](const stored::HistoryRecord::LostRevisions& lost) {
    return lost.after() < revision && revision < lost.before();
  };
  if (revision >= 0 && revision <= history.revision() &&
      std::ranges::none_of(history.lost(), holds_it)) {
    return {};
  }
  return InvalidArgument(
      "after_revision: the site has had no such revision, or was restored from before it; list its "
      "history anew");
}

Result<std::vector<std::string>> ListsFor(const std::string& site, const EntryFilter& filter,
                                          const stored::HistoryRecord& history) {
  if (!history.has_bounds()) return std::vector<std::string>();
  if (filter.touched_m().empty()) return std::vector{keys::EntriesByTime(site)};
  REVISIT_ASSIGN(Eigen::AlignedBox3d region_m, proto::FromProto(history.bounds()));
  region_m.clamp(filter.touched_m().front());
  return region_m.isEmpty() ? std::vector<std::string>() : IndexListsFor(site, region_m);
}

// The first `count` entries of all the lists that pass the filter and rank after `start`.
Result<std::map<std::string, v1::Entry>> MergeLists(const Store& store, const std::string& site,
                                                    const std::vector<std::string>& lists,
                                                    const EntryFilter& filter,
                                                    const std::string& start, size_t count) {
  const std::string end = RankOf(filter.until_ns(), INT64_MAX);
  std::map<std::string, v1::Entry> found;
  const auto visit = [&](std::string_view key, std::string_view value) -> Result<bool> {
    const std::string rank(key.substr(key.size() - kRankBytes));
    if (rank > end || (found.size() == count && rank > found.rbegin()->first)) return false;
    if (!MayTouchAll(value, filter.touched_m())) return true;
    REVISIT_ASSIGN(v1::Entry entry,
                   ReadRecord<v1::Entry>(store, keys::Entry(site, IdOfRank(rank))));
    // It may have been revised since the walk began.
    const bool current = !entry.withdrawn() && RankOf(SeenNs(entry), entry.id()) == rank;
    if (current && filter.Passes(entry)) found[rank] = std::move(entry);
    if (found.size() > count) found.erase(std::prev(found.end()));
    return true;
  };
  for (const std::string& list : lists) {
    REVISIT_TRY(store.database().Walk(Family::kRecords, list, list + start, visit));
  }
  return found;
}

}  // namespace

Result<v1::ListHistoryResponse> ListHistory(const Store& store,
                                            const v1::ListHistoryRequest& request) {
  const std::string& site = request.site();
  v1::ListHistoryResponse response;
  REVISIT_ASSIGN(const EntryFilter filter, BeginReply(store, site, request.filter(), response));
  REVISIT_ASSIGN(const int size, PageSize({request.page_size()}));
  const std::string by_time = keys::EntriesByTime(site);
  REVISIT_ASSIGN(const std::string last_key, KeyOfToken(request.page_token(), by_time));
  const std::string start = std::max(last_key.substr(std::min(by_time.size(), last_key.size())),
                                     RankOf(filter.since_ns(), 0));

  REVISIT_ASSIGN(const stored::HistoryRecord history, GetHistory(store, site));
  REVISIT_ASSIGN(const auto lists, ListsFor(site, filter, history));
  REVISIT_ASSIGN(auto found, MergeLists(store, site, lists, filter, start, size + 1));
  response.set_revision(history.revision());
  size_t bytes = 0;
  std::string last_rank;
  for (auto& [rank, entry] : found) {
    if (response.entries_size() == size || bytes > kMostReplyBytes) {
      response.set_next_page_token(TokenOfKey(by_time + last_rank));
      break;
    }
    bytes += entry.ByteSizeLong();
    last_rank = rank;
    *response.add_entries() = std::move(entry);
  }
  return response;
}

Result<v1::HistoryUpdate> ReadEdits(const Store& store, const std::string& site,
                                    const v1::HistoryFilter& asked, int64_t after_revision) {
  v1::HistoryUpdate update;
  REVISIT_ASSIGN(const EntryFilter filter, BeginReply(store, site, asked, update));
  REVISIT_ASSIGN(const stored::HistoryRecord history, GetHistory(store, site));
  REVISIT_TRY(CheckRevision(history, after_revision));
  update.set_revision(after_revision);
  size_t bytes = 0;
  const auto visit = [&](std::string_view key, std::string_view rank) -> Result<bool> {
    REVISIT_ASSIGN(v1::Entry entry,
                   ReadRecord<v1::Entry>(store, keys::Entry(site, IdOfRank(rank))));
    // One that has been edited since the walk began comes again under its new revision.
    if (keys::Revision(site, entry.revision()) != key) return true;
    update.set_revision(entry.revision());
    bytes += entry.ByteSizeLong();
    if (filter.Passes(entry)) *update.add_entries() = std::move(entry);
    return bytes < kMostReplyBytes;
  };
  REVISIT_TRY(store.database().Walk(Family::kRecords, keys::Revisions(site),
                                    keys::Revision(site, after_revision), visit));
  return update;
}

}  // namespace revisit::storage
