#include "algorithms/layers/counts/ray_counter.h"

#include <array>
#include <deque>

#include "algorithms/geometry/ray_traversal.h"

namespace revisit::posterior {

class RayCounter::Tally {
 public:
  // Passes in the high half and path in the low half, so that a step is one addition.
  using Words = std::array<uint64_t, kBlockVoxels>;

  void Trace(std::span<RayWalk> walks) {
    rays_ += std::ssize(walks);
    TraverseRays(walks, kPathUnitsPerVoxel,
                 [this](std::span<const PackedVoxel> voxels, const uint64_t* paths) {
                   for (const PackedVoxel voxel : voxels)
                     WordOf(voxel) += (uint64_t{1} << 32) + *paths++;
                 });
  }

  // Before its path can overflow, and to bound each thread's memory at 64 MB.
  bool full() const { return rays_ >= 1 << 22 || storage_.size() >= 1 << 14; }

  void MoveInto(CountGrid& total) {
    for (size_t number = 0; number < blocks_.size(); ++number) {
      std::vector<Counts>& counts = total.blocks[blocks_.voxels()[number]].Expanded();
      const Words& words = *blocks_.values()[number];
      for (int i = 0; i < kBlockVoxels; ++i) {
        counts[i] += {0, static_cast<uint32_t>(words[i] >> 32), static_cast<uint32_t>(words[i])};
      }
    }
    *this = Tally();
  }

 private:
  static constexpr PackedVoxel kWithinBlock = 7 | 7 << kPackedBits | uint64_t{7} << 2 * kPackedBits;
  static constexpr int kRecentBits = 14;

  struct Recent {
    PackedVoxel corner = kWithinBlock;  // Which no block has.
    Words* words = nullptr;
  };

  // Looking the block up at every step costs less than mispredicting when the ray leaves it.
  uint64_t& WordOf(PackedVoxel voxel) {
    // Multiplying by this brings the three low bits of x, y and z side by side.
    constexpr uint64_t kGather = uint64_t{1} << 42 | 1 << 24 | 1 << 6;
    const PackedVoxel corner = voxel & ~kWithinBlock;
    Recent& recent = recent_[corner * 0x9E3779B97F4A7C15 >> (64 - kRecentBits)];
    if (recent.corner != corner) [[unlikely]]
      recent = {corner, FindOrAdd(corner)};
    return (*recent.words)[(voxel & kWithinBlock) * kGather >> 42 & (kBlockVoxels - 1)];
  }

  [[gnu::noinline]] Words* FindOrAdd(PackedVoxel corner) {
    Words*& words = blocks_[BlockOf(Unpack(corner))];
    if (words == nullptr) words = &storage_.emplace_back();
    return words;
  }

  std::vector<Recent> recent_ = std::vector<Recent>(1 << kRecentBits);
  VoxelGrid<Words*> blocks_{1};
  std::deque<Words> storage_;
  int rays_ = 0;
};

RayCounter::RayCounter(float voxel_m, const Progress* progress)
    : voxel_m_(voxel_m),
      progress_(progress),
      tallies_([] { return std::make_unique<Tally>(); }),
      total_(voxel_m) {}

RayCounter::~RayCounter() = default;

std::vector<RayCounter::Hit> RayCounter::Add(const Rays& rays,
                                             const Eigen::Isometry3f& T_grid_sensor) {
  Tally& tally = *tallies_.local();
  const Eigen::Vector3f from = T_grid_sensor.translation() / voxel_m_;
  const Eigen::Matrix3f to_voxels = T_grid_sensor.linear() / voxel_m_;
  std::vector<Hit> hits;
  hits.reserve(rays.returns_m.size());
  std::vector<RayWalk> walks;
  const auto trace = [&](std::span<const Eigen::Vector3f> ends_m, bool returned) {
    walks.clear();
    const size_t first_hit = hits.size();
    for (const Eigen::Vector3f& end_m : ends_m) {
      const Eigen::Vector3f to = from + to_voxels * end_m;
      const std::optional<RayWalk> walk = StartWalk(from, to);
      if (!walk) continue;
      walks.push_back(*walk);
      if (returned) hits.push_back({Eigen::Vector3i::Zero(), to * voxel_m_});
    }
    tally.Trace(walks);
    for (size_t i = first_hit; i < hits.size(); ++i)
      hits[i].voxel = Unpack(walks[i - first_hit].voxel);
  };
  for (const bool returned : {true, false}) {
    constexpr size_t kBatch = 256;
    const std::span ends_m(returned ? rays.returns_m : rays.free_m);
    for (size_t first = 0; first < ends_m.size(); first += kBatch) {
      if (tally.full()) {
        HandIn(tally);
        if (!CheckSize().ok()) return {};
      }
      trace(ends_m.subspan(first, std::min(kBatch, ends_m.size() - first)), returned);
    }
  }
  const std::scoped_lock lock(mutex_);
  for (const Hit& hit : hits) total_.Edit(hit.voxel) += {.hits = 1};
  return hits;
}

Status RayCounter::CheckSize() {
  const std::scoped_lock lock(mutex_);
  return progress_ ? progress_->CheckVoxels(total_.blocks.size() * kBlockVoxels) : Status();
}

void RayCounter::HandIn(Tally& tally) {
  const std::scoped_lock lock(mutex_);
  tally.MoveInto(total_);
}

CountGrid RayCounter::Finish() {
  for (const std::unique_ptr<Tally>& tally : tallies_) HandIn(*tally);
  return std::move(total_);
}

}  // namespace revisit::posterior
