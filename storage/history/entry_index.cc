#include "storage/history/entry_index.h"

#include <algorithm>

#include "algorithms/geometry/block_grid.h"
#include "proto/geometry.h"
#include "storage/database/keys.h"
#include "storage/database/records.h"

namespace revisit::storage {
namespace {

// A box is listed in the cell that holds its centre, in the first of these grids whose cells are as
// large as it. A box that is larger still is listed in no cell, and so under the whole site.
constexpr double kCellSidesM[] = {4, 32};
constexpr double kMostCellsAsked = 512;
constexpr uint64_t kSignBit = uint64_t{1} << 63;

Eigen::Vector3i CellAt(const Eigen::Vector3d& point_m, double side_m) {
  constexpr double kFarthestCell = 1 << 30;
  return (point_m.array() / side_m).floor().max(-kFarthestCell).min(kFarthestCell).cast<int>();
}

std::string ListOfCell(const std::string& site, size_t grid, const Eigen::Vector3i& cell) {
  std::string list = keys::EntriesByPlace(site) + static_cast<char>(grid);
  for (const int coordinate : cell) list += keys::Part(static_cast<uint32_t>(coordinate)).substr(4);
  return list;
}

std::string ListOfLarge(const std::string& site) {
  return ListOfCell(site, std::size(kCellSidesM), Eigen::Vector3i::Zero());
}

std::string ListOfBox(const std::string& site, const Eigen::AlignedBox3d& box_m) {
  for (size_t grid = 0; grid < std::size(kCellSidesM); ++grid) {
    if (box_m.sizes().maxCoeff() > kCellSidesM[grid]) continue;
    return ListOfCell(site, grid, CellAt(box_m.center(), kCellSidesM[grid]));
  }
  return ListOfLarge(site);
}

}  // namespace

std::string RankOf(int64_t seen_ns, int64_t id) {
  return keys::Part(static_cast<uint64_t>(seen_ns) ^ kSignBit) +
         keys::Part(static_cast<uint64_t>(id));
}

int64_t IdOfRank(std::string_view rank) {
  uint64_t id = 0;
  for (const char byte : rank.substr(kRankBytes / 2)) id = id << 8 | static_cast<uint8_t>(byte);
  return static_cast<int64_t>(id);
}

std::vector<std::string> IndexKeysOf(const v1::Entry& entry) {
  if (entry.withdrawn()) return {};
  const std::string rank = RankOf(SeenNs(entry), entry.id());
  std::vector<std::string> index_keys = {keys::EntriesByTime(entry.site()) + rank};
  for (const Eigen::AlignedBox3d& box_m : BoxesOf(entry)) {
    index_keys.push_back(ListOfBox(entry.site(), box_m) + rank);
  }
  return index_keys;
}

bool MayTouchAll(std::string_view index_value, const std::vector<Eigen::AlignedBox3d>& regions_m) {
  if (regions_m.empty()) return true;
  const Result<v1::Box> box = ParseRecord<v1::Box>(index_value);
  if (!box.ok()) return true;
  const Result<Eigen::AlignedBox3d> whole_m = proto::FromProto(*box);
  return !whole_m.ok() || std::ranges::all_of(regions_m, [&](const Eigen::AlignedBox3d& region_m) {
    return region_m.intersects(*whole_m);
  });
}

std::vector<std::string> IndexListsFor(const std::string& site,
                                       const Eigen::AlignedBox3d& region_m) {
  std::vector<std::string> lists = {ListOfLarge(site)};
  for (size_t grid = 0; grid < std::size(kCellSidesM); ++grid) {
    const double side_m = kCellSidesM[grid];
    const Eigen::Vector3i low = CellAt(region_m.min().array() - side_m / 2, side_m);
    const Eigen::Vector3i high = CellAt(region_m.max().array() + side_m / 2, side_m);
    if (((high.cast<double>() - low.cast<double>()).array() + 1).prod() > kMostCellsAsked) {
      return {keys::EntriesByTime(site)};
    }
    ForEachCell(low, high, [&](const Eigen::Vector3i& cell) {
      lists.push_back(ListOfCell(site, grid, cell));
    });
  }
  return lists;
}

}  // namespace revisit::storage
