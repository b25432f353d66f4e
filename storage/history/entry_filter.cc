#include "storage/history/entry_filter.h"

#include <algorithm>

#include "proto/geometry.h"
#include "proto/timestamps.h"
#include "storage/database/records.h"

namespace revisit::storage {
namespace {

template <typename Values>
bool IsAmong(int value, const Values& allowed) {
  return allowed.empty() || std::ranges::count(allowed, value) > 0;
}

template <typename Values>
Status CheckKnown(const Values& values, bool (*is_valid)(int), const std::string& field) {
  const auto known = [&](int value) { return value != 0 && is_valid(value); };
  return std::ranges::all_of(values, known) ? Status()
                                            : InvalidArgument(field + ": holds an unknown value");
}

Status CheckFilter(const v1::HistoryFilter& asked) {
  REVISIT_TRY(CheckKnown(asked.kinds(), v1::ChangeKind_IsValid, "kinds"));
  REVISIT_TRY(CheckKnown(asked.states(), v1::EntryState_IsValid, "states"));
  REVISIT_TRY(CheckKnown(asked.reviews(), v1::ReviewState_IsValid, "reviews"));
  if (!(asked.min_size_m() >= 0)) return InvalidArgument("min_size_m: must not be negative");
  if (!(asked.max_size_m() >= 0)) return InvalidArgument("max_size_m: must not be negative");
  const bool is_share = asked.min_confidence() >= 0 && asked.min_confidence() <= 1;
  return is_share ? Status() : InvalidArgument("min_confidence: must be from 0 to 1");
}

}  // namespace

std::vector<Eigen::AlignedBox3d> BoxesOf(const v1::Entry& entry) {
  const v1::Change& change = entry.change();
  const Eigen::Vector3d half_m = proto::FromProto(change.size_m()) / 2;
  const auto box_at = [&](const v1::Vector3& center_m) {
    return Eigen::AlignedBox3d(proto::FromProto(center_m) - half_m,
                               proto::FromProto(center_m) + half_m);
  };
  if (!change.has_from_m()) return {box_at(change.center_m())};
  return {box_at(change.center_m()), box_at(change.from_m())};
}

int64_t SeenNs(const v1::Entry& entry) {
  const Result<int64_t> seen_ns = proto::ToNanoseconds(entry.change().between().after_time());
  return seen_ns.ok() ? *seen_ns : 0;
}

Result<EntryFilter> EntryFilter::Of(const v1::HistoryFilter& asked, const v1::Site& site) {
  REVISIT_TRY(CheckFilter(asked));
  EntryFilter filter;
  filter.asked_ = asked;
  if (asked.reviews().empty()) {
    filter.asked_.add_reviews(v1::REVIEW_STATE_OPEN);
    filter.asked_.add_reviews(v1::REVIEW_STATE_ACKNOWLEDGED);
  }
  const Result<int64_t> since_ns = proto::ToNanoseconds(asked.since());
  const Result<int64_t> until_ns = proto::ToNanoseconds(asked.until());
  REVISIT_TRY(since_ns.status().Within("since"));
  REVISIT_TRY(until_ns.status().Within("until"));
  if (asked.has_since()) filter.since_ns_ = *since_ns;
  if (asked.has_until()) filter.until_ns_ = *until_ns;
  if (asked.has_box()) {
    const Result<Eigen::AlignedBox3d> box_m = proto::FromProto(asked.box());
    REVISIT_TRY(box_m.status().Within("box"));
    filter.touched_m_.push_back(*box_m);
  }
  bool zone_found = asked.zone().empty();
  for (const v1::Zone& zone : site.zones()) {
    REVISIT_ASSIGN(const Eigen::AlignedBox3d box_m, proto::FromProto(zone.box()));
    if (zone.name() == asked.zone()) {
      zone_found = true;
      filter.touched_m_.push_back(box_m);
    } else if (zone.ignored() && !asked.include_ignored()) {
      filter.ignored_m_.push_back(box_m);
    }
  }
  if (!zone_found) return NoSuch("zone", "zone", asked.zone());
  return filter;
}

EntryFilter EntryFilter::OfOpen(const v1::Site& site) {
  v1::HistoryFilter open;
  open.add_states(v1::ENTRY_STATE_TENTATIVE);
  open.add_states(v1::ENTRY_STATE_CONFIRMED);
  open.add_reviews(v1::REVIEW_STATE_OPEN);
  return *Of(open, site);
}

bool EntryFilter::Passes(const v1::Entry& entry) const {
  const v1::Change& change = entry.change();
  const int64_t seen_ns = SeenNs(entry);
  const double size_m = proto::FromProto(change.size_m()).maxCoeff();
  const std::vector<Eigen::AlignedBox3d> boxes_m = BoxesOf(entry);
  const auto is_touched = [&](const Eigen::AlignedBox3d& region_m) {
    return std::ranges::any_of(boxes_m,
                               [&](const auto& box_m) { return box_m.intersects(region_m); });
  };
  const auto is_ignored = [&](const Eigen::AlignedBox3d& box_m) {
    return std::ranges::any_of(ignored_m_,
                               [&](const auto& zone_m) { return zone_m.contains(box_m.center()); });
  };
  return seen_ns >= since_ns_ && seen_ns <= until_ns_ && IsAmong(change.kind(), asked_.kinds()) &&
         IsAmong(entry.state(), asked_.states()) &&
         IsAmong(entry.review().state(), asked_.reviews()) && size_m >= asked_.min_size_m() &&
         (asked_.max_size_m() == 0 || size_m <= asked_.max_size_m()) &&
         change.confidence() >= asked_.min_confidence() &&
         (asked_.track() == 0 || entry.track() == asked_.track()) &&
         std::ranges::all_of(touched_m_, is_touched) && !std::ranges::all_of(boxes_m, is_ignored);
}

}  // namespace revisit::storage
