#pragma once

#include <Eigen/Core>
#include <vector>

#include "algorithms/geometry/voxel_grid.h"

namespace revisit {

inline constexpr int kBlockSide = 8;
inline constexpr int kBlockVoxels = kBlockSide * kBlockSide * kBlockSide;

inline Eigen::Vector3i BlockOf(const Eigen::Vector3i& voxel) {
  return {voxel.x() >> 3, voxel.y() >> 3, voxel.z() >> 3};
}

// A block's voxels are numbered with x running fastest.
inline int OffsetInBlock(const Eigen::Vector3i& voxel) {
  return (voxel.x() & 7) | (voxel.y() & 7) << 3 | (voxel.z() & 7) << 6;
}
inline Eigen::Vector3i VoxelInBlock(const Eigen::Vector3i& block, int offset) {
  return kBlockSide * block + Eigen::Vector3i(offset & 7, offset >> 3 & 7, offset >> 6);
}

// Calls visit(cell) for each cell from `low` to `high`, both included, with x running fastest.
template <typename Visitor>
void ForEachCell(const Eigen::Vector3i& low, const Eigen::Vector3i& high, Visitor visit) {
  for (int z = low.z(); z <= high.z(); ++z) {
    for (int y = low.y(); y <= high.y(); ++y) {
      for (int x = low.x(); x <= high.x(); ++x) visit(Eigen::Vector3i(x, y, z));
    }
  }
}

template <typename Voxel>
struct Block {
  std::vector<Voxel> voxels = {Voxel{}};  // All of them, or one that stands for all.

  bool uniform() const { return voxels.size() == 1; }
  const Voxel& operator[](int offset) const { return voxels[uniform() ? 0 : offset]; }

  // Gives each voxel a value of its own.
  std::vector<Voxel>& Expanded() {
    voxels.resize(kBlockVoxels, Voxel(voxels.front()));
    return voxels;
  }
};

// A volume in which whole regions have values, such as free space, and not only surfaces: a sparse
// grid of dense blocks. A voxel outside every block has the default value.
template <typename Voxel>
struct BlockGrid {
  explicit BlockGrid(float voxel_m) : blocks(kBlockSide * voxel_m) {}

  float voxel_m() const { return blocks.voxel_m() / kBlockSide; }
  Eigen::Vector3i VoxelAt(const Eigen::Vector3f& point_m) const {
    return VoxelOf(point_m, 1 / voxel_m());
  }
  Eigen::Vector3f CenterOf(const Eigen::Vector3i& voxel) const {
    return (voxel.cast<float>().array() + 0.5f) * voxel_m();
  }

  Voxel Get(const Eigen::Vector3i& voxel) const {
    const Block<Voxel>* block = blocks.Find(BlockOf(voxel));
    return block ? (*block)[OffsetInBlock(voxel)] : Voxel{};
  }

  // The reference lasts as long as the grid.
  Voxel& Edit(const Eigen::Vector3i& voxel) {
    return blocks[BlockOf(voxel)].Expanded()[OffsetInBlock(voxel)];
  }

  // The cube of `side` voxels from `low` up, with x running fastest.
  std::vector<Voxel> ReadCube(const Eigen::Vector3i& low, int side) const {
    std::vector<Voxel> cube(static_cast<size_t>(side) * side * side);
    const Eigen::Vector3i high = low.array() + side - 1;
    blocks.index().ForEachInBox(BlockOf(low), BlockOf(high), [&](uint32_t number) {
      const Block<Voxel>& block = blocks.values()[number];
      const Eigen::Array3i corner = kBlockSide * blocks.voxels()[number];
      ForEachCell(low.array().max(corner), high.array().min(corner + kBlockSide - 1),
                  [&](const Eigen::Vector3i& voxel) {
                    const Eigen::Vector3i at = voxel - low;
                    cube[at.x() + side * (at.y() + side * at.z())] = block[OffsetInBlock(voxel)];
                  });
    });
    return cube;
  }

  VoxelGrid<Block<Voxel>> blocks;
};

}  // namespace revisit
