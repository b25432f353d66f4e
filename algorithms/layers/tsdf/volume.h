#pragma once

#include <cstdint>
#include <optional>

#include "algorithms/geometry/block_grid.h"
#include "algorithms/model/scan.h"

namespace revisit::tsdf {

// The stored distance of free space: the truncation distance t.
inline constexpr int kFree = 4095;

// A scan ends at a voxel if its surface is within this many voxels of the centre, along the ray.
inline constexpr float kEndingVoxels = 1.2f;

struct Voxel {
  int16_t distance = 0;  // f, from -kFree behind a surface to kFree in front of it.
  uint16_t weight = 0;   // w: the number of scans that saw it. 0 if it is unobserved.
  Rgb colour{};          // c. Black stands for none.
  uint8_t ended = 0;     // The share of those scans that ended here, in 255ths.

  bool observed() const { return weight > 0; }
  bool coloured() const { return colour != Rgb{}; }
  bool operator==(const Voxel&) const = default;
};
static_assert(sizeof(Voxel) == 8, "padding is not stored");

// A truncated signed distance function, with free and unobserved space told apart.
using Volume = BlockGrid<Voxel>;

// The weighted mean of equation 2. Either may be unobserved.
Voxel Fuse(const Voxel& a, const Voxel& b);

// Makes a block that is all free, or all unobserved, one value. It keeps its least weight.
void Compact(Block<Voxel>& block);

// The fields at a point, interpolated between the observed voxels round it.
struct Reading {
  float distance = 0;  // As a share of the truncation distance.
  float ended = 0;     // From 0 to 1.
};
std::optional<Reading> ReadAt(const Volume& volume, const Eigen::Vector3f& point_m);

}  // namespace revisit::tsdf
