#pragma once

#include <Eigen/Geometry>
#include <vector>

#include "algorithms/model/status.h"
#include "revisit/v1/history.pb.h"
#include "revisit/v1/site.pb.h"

namespace revisit::storage {

// The box of an entry, and for a move its earlier box too.
std::vector<Eigen::AlignedBox3d> BoxesOf(const v1::Entry& entry);

// When it was first seen changed.
int64_t SeenNs(const v1::Entry& entry);

// A HistoryFilter, checked and tied to a site's zones.
class EntryFilter {
 public:
  static Result<EntryFilter> Of(const v1::HistoryFilter& asked, const v1::Site& site);

  // What Site.open_entry_count counts, with withdrawn entries aside.
  static EntryFilter OfOpen(const v1::Site& site);

  bool Passes(const v1::Entry& entry) const;

  int64_t since_ns() const { return since_ns_; }
  int64_t until_ns() const { return until_ns_; }
  const std::vector<Eigen::AlignedBox3d>& touched_m() const { return touched_m_; }

 private:
  v1::HistoryFilter asked_;
  int64_t since_ns_ = INT64_MIN;
  int64_t until_ns_ = INT64_MAX;
  std::vector<Eigen::AlignedBox3d> touched_m_;  // An entry must touch each.
  std::vector<Eigen::AlignedBox3d> ignored_m_;
};

}  // namespace revisit::storage
