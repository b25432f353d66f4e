#pragma once

#include <Eigen/Core>
#include <cmath>
#include <vector>

#include "algorithms/geometry/voxel_index.h"

namespace revisit {

// The voxel that holds a point. Voxel (0, 0, 0) has its low corner at the origin.
inline Eigen::Vector3i VoxelOf(const Eigen::Vector3f& point_m, float voxels_per_m) {
  return {static_cast<int>(std::floor(point_m.x() * voxels_per_m)),
          static_cast<int>(std::floor(point_m.y() * voxels_per_m)),
          static_cast<int>(std::floor(point_m.z() * voxels_per_m))};
}

// A sparse grid with one value for each occupied voxel. Values stay in the order that their voxels
// were first touched, so iteration is deterministic. Any number of threads may read at once.
template <typename Value>
class VoxelGrid {
 public:
  explicit VoxelGrid(float voxel_m) : voxel_m_(voxel_m), voxels_per_m_(1 / voxel_m) {}

  float voxel_m() const { return voxel_m_; }
  size_t size() const { return values_.size(); }
  const std::vector<Eigen::Vector3i>& voxels() const { return voxels_; }
  const std::vector<Value>& values() const { return values_; }
  std::vector<Value>& values() { return values_; }
  const VoxelIndex& index() const { return index_; }

  void Reserve(size_t voxels) {
    index_.Reserve(voxels);
    voxels_.reserve(voxels);
    values_.reserve(voxels);
  }

  Eigen::Vector3i VoxelAt(const Eigen::Vector3f& point_m) const {
    return VoxelOf(point_m, voxels_per_m_);
  }
  Eigen::Vector3f CornerOf(const Eigen::Vector3i& voxel) const {
    return voxel.cast<float>() * voxel_m_;
  }

  // Adds the voxel, with a default value, if it is new. The reference lasts until the next call.
  Value& operator[](const Eigen::Vector3i& voxel) {
    const uint32_t number = index_.Add(voxel);
    if (number == values_.size()) {
      voxels_.push_back(voxel);
      values_.emplace_back();
    }
    return values_[number];
  }

  const Value* Find(const Eigen::Vector3i& voxel) const {
    const uint32_t number = index_.Find(voxel);
    return number == VoxelIndex::kNone ? nullptr : &values_[number];
  }

  // Calls visit(number) for each occupied voxel within `reach` voxels along every axis.
  template <typename Visitor>
  void ForEachAround(const Eigen::Vector3i& voxel, int reach, Visitor visit) const {
    index_.ForEachInBox(voxel.array() - reach, voxel.array() + reach, visit);
  }

 private:
  float voxel_m_;
  float voxels_per_m_;
  VoxelIndex index_;
  std::vector<Eigen::Vector3i> voxels_;
  std::vector<Value> values_;
};

}  // namespace revisit
