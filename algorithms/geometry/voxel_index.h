#pragma once

#include <Eigen/Core>
#include <array>
#include <cstdint>
#include <vector>

namespace revisit {

// Numbers the occupied voxels of an unbounded grid 0, 1, 2, ... in the order that they were added.
// Voxels sit in hashed blocks of 4 x 4 x 4, so that neighbours share their look-ups.
// Coordinates must stay within kMaxVoxelCoordinate of zero.
class VoxelIndex {
 public:
  static constexpr uint32_t kNone = UINT32_MAX;
  static constexpr int kMaxVoxelCoordinate = 1 << 22;

  uint32_t size() const { return size_; }

  // Makes room for a surface of this many voxels.
  void Reserve(size_t voxels) { blocks_.reserve(voxels / 4); }

  // The voxel's number. It equals the earlier size() if the voxel is new.
  uint32_t Add(const Eigen::Vector3i& voxel) {
    const uint64_t key = BlockKey(voxel.x() >> 2, voxel.y() >> 2, voxel.z() >> 2);
    if (key != last_added_.key) last_added_ = AddBlock(key);
    uint32_t& number = blocks_[last_added_.block][Offset(voxel.x(), voxel.y(), voxel.z())];
    if (number == kNone) number = size_++;
    return number;
  }

  // The voxel's number, or kNone.
  uint32_t Find(const Eigen::Vector3i& voxel) const {
    const Block* block = FindBlock(voxel.x() >> 2, voxel.y() >> 2, voxel.z() >> 2);
    return block ? (*block)[Offset(voxel.x(), voxel.y(), voxel.z())] : kNone;
  }

  // Calls visit(number) for each occupied voxel from `low` to `high`, both included.
  template <typename Visitor>
  void ForEachInBox(const Eigen::Vector3i& low, const Eigen::Vector3i& high, Visitor visit) const {
    for (int bz = low.z() >> 2; bz <= high.z() >> 2; ++bz) {
      for (int by = low.y() >> 2; by <= high.y() >> 2; ++by) {
        for (int bx = low.x() >> 2; bx <= high.x() >> 2; ++bx) {
          const Block* block = FindBlock(bx, by, bz);
          if (block == nullptr) continue;
          const Eigen::Array3i corner(4 * bx, 4 * by, 4 * bz);
          VisitBlock(*block, low.array().max(corner), high.array().min(corner + 3), visit);
        }
      }
    }
  }

 private:
  using Block = std::array<uint32_t, 64>;
  static constexpr uint64_t kNoKey = UINT64_MAX;

  struct Slot {
    uint64_t key = kNoKey;
    uint32_t block = 0;
  };

  static uint64_t BlockKey(int x, int y, int z) {
    constexpr uint64_t kMask = (1 << 21) - 1;
    return (x & kMask) | (y & kMask) << 21 | (z & kMask) << 42;
  }
  static int Offset(int x, int y, int z) { return (x & 3) | (y & 3) << 2 | (z & 3) << 4; }

  template <typename Visitor>
  static void VisitBlock(const Block& block, const Eigen::Array3i& low, const Eigen::Array3i& high,
                         Visitor& visit) {
    for (int z = low.z(); z <= high.z(); ++z) {
      for (int y = low.y(); y <= high.y(); ++y) {
        for (int x = low.x(); x <= high.x(); ++x) {
          if (const uint32_t number = block[Offset(x, y, z)]; number != kNone) visit(number);
        }
      }
    }
  }

  // The slot that holds the key, or the empty one where it belongs.
  size_t Probe(uint64_t key) const {
    size_t slot = key * 0x9E3779B97F4A7C15 >> hash_shift_;
    while (slots_[slot].key != key && slots_[slot].key != kNoKey) {
      slot = (slot + 1) & (slots_.size() - 1);
    }
    return slot;
  }

  const Block* FindBlock(int x, int y, int z) const {
    const Slot& slot = slots_[Probe(BlockKey(x, y, z))];
    return slot.key == kNoKey ? nullptr : &blocks_[slot.block];
  }

  Slot AddBlock(uint64_t key);

  std::vector<Slot> slots_ = std::vector<Slot>(64);  // Open addressing, at most half full.
  int hash_shift_ = 64 - 6;
  std::vector<Block> blocks_;
  Slot last_added_;
  uint32_t size_ = 0;
};

}  // namespace revisit
