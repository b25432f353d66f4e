#include "storage/history/match_entries.h"

#include <map>

#include "proto/timestamps.h"
#include "storage/history/entry_filter.h"

namespace revisit::storage {
namespace {

struct End {
  v1::ChangeKind kind;
  Eigen::AlignedBox3d box_m;
};

// With a little room all round, since the box of one face has no volume.
std::vector<End> EndsOf(const v1::Entry& entry) {
  std::vector<Eigen::AlignedBox3d> boxes_m = BoxesOf(entry);
  for (Eigen::AlignedBox3d& box_m : boxes_m) {
    const double room_m = 0.01 + 0.1 * box_m.sizes().maxCoeff();
    box_m = {box_m.min().array() - room_m, box_m.max().array() + room_m};
  }
  if (boxes_m.size() == 1) return {{entry.change().kind(), boxes_m[0]}};
  return {{v1::CHANGE_KIND_ADDED, boxes_m[0]}, {v1::CHANGE_KIND_REMOVED, boxes_m[1]}};
}

bool TimesOverlap(const v1::Entry& a, const v1::Entry& b) {
  const auto starts_before_end = [](const v1::Entry& one, const v1::Entry& other) {
    const Result<int64_t> start_ns = proto::ToNanoseconds(one.change().between().before_time());
    return start_ns.ok() && *start_ns < SeenNs(other);
  };
  return SeenNs(a) == SeenNs(b) || (starts_before_end(a, b) && starts_before_end(b, a));
}

// 0 if they are not about one happening.
double Likeness(const v1::Entry& fresh, const v1::Entry& stored) {
  if (!TimesOverlap(fresh, stored)) return 0;
  double likeness = 0;
  for (const End& one : EndsOf(fresh)) {
    for (const End& other : EndsOf(stored)) {
      if (one.kind != other.kind || !one.box_m.intersects(other.box_m)) continue;
      const double shared = one.box_m.intersection(other.box_m).volume();
      const auto [smaller, larger] =
          std::pair<double, double>(std::minmax(one.box_m.volume(), other.box_m.volume()));
      if (shared > 0.4 * smaller) likeness += shared / larger;
    }
  }
  if (likeness == 0) return 0;
  // What an operator has dealt with must not come back under another id.
  return likeness + (stored.review().state() != v1::REVIEW_STATE_OPEN ? 2 : 0) +
         (stored.withdrawn() ? 0 : 0.5);
}

std::string Signature(const v1::Entry& entry) {
  const v1::Change& change = entry.change();
  return std::to_string(change.kind()) + change.center_m().SerializeAsString() +
         change.between().SerializeAsString();
}

}  // namespace

std::vector<EntryMatch> MatchEntries(std::span<const v1::Entry> fresh,
                                     std::span<const v1::Entry> stored) {
  std::vector<EntryMatch> matches(fresh.size());
  std::vector<bool> taken(stored.size());
  // Most have not changed, which spares trying every pair.
  std::map<std::string, size_t> unchanged;
  for (size_t j = 0; j < stored.size(); ++j) {
    if (!stored[j].withdrawn()) unchanged.emplace(Signature(stored[j]), j);
  }
  std::multimap<double, std::pair<size_t, size_t>, std::greater<>> pairs;
  for (size_t i = 0; i < fresh.size(); ++i) {
    if (const auto same = unchanged.extract(Signature(fresh[i]))) {
      matches[i] = {same.mapped(), same.mapped()};
      taken[same.mapped()] = true;
      continue;
    }
    for (size_t j = 0; j < stored.size(); ++j) {
      if (const double likeness = Likeness(fresh[i], stored[j]); likeness > 0)
        pairs.insert({likeness, {i, j}});
    }
  }
  for (const auto& [likeness, pair] : pairs) {
    const auto [i, j] = pair;
    if (!matches[i].likest) matches[i].likest = j;
    if (matches[i].same || taken[j]) continue;
    matches[i] = {j, j};
    taken[j] = true;
  }
  return matches;
}

}  // namespace revisit::storage
