#pragma once

#include <string>
#include <vector>

#include "storage/history/entry_filter.h"

// The indexes of a site's entries: one by time, and one by place and then time. A key is the prefix
// of a list followed by the entry's rank, so every list is in the order of the results.
namespace revisit::storage {

inline constexpr size_t kRankBytes = 16;

// Sorts by when an entry was first seen changed, and then by its id.
std::string RankOf(int64_t seen_ns, int64_t id);
int64_t IdOfRank(std::string_view rank);

// None for a withdrawn entry. Each key holds a Box around the whole entry, which spares a query
// from reading the neighbours of what it asked for.
std::vector<std::string> IndexKeysOf(const v1::Entry& entry);

// False only if the entry cannot touch each of the regions. A value without a box rules nothing
// out.
bool MayTouchAll(std::string_view index_value, const std::vector<Eigen::AlignedBox3d>& regions_m);

// Lists that between them hold every entry that touches `region_m`.
std::vector<std::string> IndexListsFor(const std::string& site,
                                       const Eigen::AlignedBox3d& region_m);

}  // namespace revisit::storage
