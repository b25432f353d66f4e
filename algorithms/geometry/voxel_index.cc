#include "algorithms/geometry/voxel_index.h"

#include <utility>

namespace revisit {

VoxelIndex::Slot VoxelIndex::AddBlock(uint64_t key) {
  if (const Slot& slot = slots_[Probe(key)]; slot.key == key) return slot;
  if (2 * blocks_.size() >= slots_.size()) {
    --hash_shift_;
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.key != kNoKey) slots_[Probe(slot.key)] = slot;
    }
  }
  blocks_.emplace_back().fill(kNone);
  return slots_[Probe(key)] = {key, static_cast<uint32_t>(blocks_.size() - 1)};
}

}  // namespace revisit
