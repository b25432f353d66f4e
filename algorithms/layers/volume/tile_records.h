#pragma once

#include <Eigen/Geometry>
#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "algorithms/layers/volume/compression.h"
#include "algorithms/layers/volume/lattice.h"
#include "algorithms/pipeline/layer_store.h"
#include "algorithms/pipeline/parallel.h"
#include "algorithms/pipeline/record_bytes.h"

// A volume as a layer's records: "tile/X,Y,Z" for each tile, numbered from the site's origin. A
// record starts with a byte for each of the tile's blocks, and goes on with their voxels,
// compressed.
namespace revisit {

enum class StoredBlock : uint8_t { kAbsent, kUniform, kDense };
using TileContents = std::array<StoredBlock, kTileBlocks * kTileBlocks * kTileBlocks>;

// `tile` is counted from the lattice's origin.
std::string TileRecordName(const Lattice& lattice, const Eigen::Vector3i& tile);

// Nothing if the record is not a tile, or lies too far from the lattice's origin to be indexed.
std::optional<Eigen::Vector3i> TileOfRecord(const Lattice& lattice, const std::string& name);

// The names of a layer's records. If it is not there, it is built and stored first.
Result<std::vector<std::string>> FindOrBuild(LayerStore& layers, const LayerKey& key,
                                             const std::function<Result<LayerRecords>()>& build);

inline Eigen::Vector3i BlockInTile(const Eigen::Vector3i& tile, int slot) {
  return kTileBlocks * tile + Eigen::Vector3i(slot & 3, slot >> 2 & 3, slot >> 4);
}

template <typename Voxel>
std::string EncodeTile(const BlockGrid<Voxel>& grid, const Eigen::Vector3i& tile) {
  TileContents contents{};
  std::string voxels;
  for (int slot = 0; slot < std::ssize(contents); ++slot) {
    const Block<Voxel>* block = grid.blocks.Find(BlockInTile(tile, slot));
    if (block == nullptr) continue;
    contents[slot] = block->uniform() ? StoredBlock::kUniform : StoredBlock::kDense;
    voxels += ToRecord<Voxel>(block->voxels);
  }
  return ToRecord<StoredBlock>(contents) + CompressItems(voxels, sizeof(Voxel));
}

// The blocks of a tile with their slots.
template <typename Voxel>
Result<std::vector<std::pair<int, Block<Voxel>>>> DecodeTile(std::string_view record) {
  constexpr size_t kSlots = sizeof(TileContents);
  if (record.size() < kSlots) return DataLoss("a layer's tile is cut short");
  REVISIT_ASSIGN(const std::string bytes, DecompressItems(record.substr(kSlots), sizeof(Voxel),
                                                          kSlots * kBlockVoxels * sizeof(Voxel)));
  std::vector<std::pair<int, Block<Voxel>>> blocks;
  for (size_t slot = 0, next = 0; slot < kSlots; ++slot) {
    const auto stored = static_cast<StoredBlock>(record[slot]);
    if (stored == StoredBlock::kAbsent) continue;
    const size_t size = sizeof(Voxel) * (stored == StoredBlock::kDense ? kBlockVoxels : 1);
    if (next + size > bytes.size()) return DataLoss("a layer's tile is cut short");
    REVISIT_ASSIGN(auto voxels, FromRecord<Voxel>(std::string_view(bytes).substr(next, size)));
    blocks.emplace_back(slot, Block<Voxel>{std::move(voxels)});
    next += size;
  }
  return blocks;
}

template <typename Voxel>
Result<LayerRecords> EncodeTiles(const BlockGrid<Voxel>& grid, const Lattice& lattice,
                                 Progress& progress) {
  VoxelGrid<uint8_t> tiles(1);
  for (const Eigen::Vector3i& block : grid.blocks.voxels()) {
    tiles[{block.x() >> 2, block.y() >> 2, block.z() >> 2}] = 1;
  }
  LayerRecords records;
  REVISIT_TRY(ParallelThenInOrder(tiles.size(), progress, [&](size_t i) -> Result<OrderedStep> {
    return OrderedStep([&, i, bytes = EncodeTile(grid, tiles.voxels()[i])] {
      records[TileRecordName(lattice, tiles.voxels()[i])] = bytes;
    });
  }));
  return records;
}

// Reads the tiles among `names` onto the lattice. With `regions`, which are about the lattice's
// origin, only the tiles that touch one.
template <typename Voxel>
Result<BlockGrid<Voxel>> ReadTiles(LayerStore& layers, const LayerKey& key,
                                   const std::vector<std::string>& names, const Lattice& lattice,
                                   std::span<const Eigen::AlignedBox3f> regions,
                                   Progress& progress) {
  BlockGrid<Voxel> grid(lattice.voxel_m);
  REVISIT_TRY(ParallelThenInOrder(names.size(), progress, [&](size_t i) -> Result<OrderedStep> {
    const std::optional<Eigen::Vector3i> tile = TileOfRecord(lattice, names[i]);
    const auto touches = [&](const Eigen::AlignedBox3f& region) {
      const Eigen::Array3f low = tile->cast<float>();
      return region.intersects({low * lattice.tile_m(), (low + 1) * lattice.tile_m()});
    };
    if (!tile || !(regions.empty() || std::ranges::any_of(regions, touches))) {
      return OrderedStep([] {});
    }
    REVISIT_ASSIGN(const std::string record, layers.Read(key, names[i]));
    REVISIT_ASSIGN(auto decoded, DecodeTile<Voxel>(record));
    return OrderedStep([&, tile, blocks = std::make_shared<decltype(decoded)>(std::move(decoded))] {
      for (auto& [slot, block] : *blocks) grid.blocks[BlockInTile(*tile, slot)] = std::move(block);
    });
  }));
  return grid;
}

}  // namespace revisit
