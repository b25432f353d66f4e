#include "algorithms/layers/volume/tile_records.h"

#include <fmt/format.h>

#include <cstdio>

namespace revisit {
namespace {

Eigen::Array3d OriginTile(const Lattice& lattice) {
  return (lattice.origin_m.array() / lattice.tile_m()).round();
}

}  // namespace

Result<std::vector<std::string>> FindOrBuild(LayerStore& layers, const LayerKey& key,
                                             const std::function<Result<LayerRecords>()>& build) {
  REVISIT_ASSIGN(auto stored, layers.Find(key));
  if (stored) return *std::move(stored);
  REVISIT_ASSIGN(const LayerRecords records, build());
  REVISIT_TRY(layers.Write(key, records));
  std::vector<std::string> names;
  for (const auto& [name, bytes] : records) names.push_back(name);
  return names;
}

std::string TileRecordName(const Lattice& lattice, const Eigen::Vector3i& tile) {
  const auto on_site = (OriginTile(lattice) + tile.array().cast<double>()).cast<int64_t>().eval();
  return fmt::format("tile/{},{},{}", on_site.x(), on_site.y(), on_site.z());
}

std::optional<Eigen::Vector3i> TileOfRecord(const Lattice& lattice, const std::string& name) {
  // Meshing numbers the edges between voxels, which doubles their coordinates.
  constexpr int kFarthestTile = VoxelIndex::kMaxVoxelCoordinate / (4 * kTileBlocks * kBlockSide);
  Eigen::Array3d tile;
  if (std::sscanf(name.c_str(), "tile/%lf,%lf,%lf", &tile.x(), &tile.y(), &tile.z()) != 3) {
    return std::nullopt;
  }
  tile -= OriginTile(lattice);
  if (!(tile.abs() < kFarthestTile).all()) return std::nullopt;
  return tile.cast<int>().matrix();
}

}  // namespace revisit
