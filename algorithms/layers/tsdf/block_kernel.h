#pragma once

#include <Eigen/Core>
#include <array>
#include <memory>

#include "algorithms/geometry/block_grid.h"
#include "algorithms/layers/tsdf/range_image.h"

// The inner loop of integration: one scan into one block.
namespace revisit::tsdf {

using VoxelSums = std::array<float, kBlockVoxels>;

// The numerators and denominators of equation 2. Each part is made when it is first needed.
struct BlockSums {
  struct alignas(64) Distances {
    VoxelSums distance{};  // As shares of the truncation distance.
    VoxelSums weight{};
  };
  struct alignas(64) Endings {
    VoxelSums ended{};
  };
  struct alignas(64) Colours {
    std::array<VoxelSums, 3> colour{};
    VoxelSums weight{};  // Falls from 1 at the surface to 0 at the truncation distance.
  };

  int free_scans = 0;  // That saw the whole block as free. They are in none of the sums.
  std::unique_ptr<Distances> distances;
  std::unique_ptr<Endings> endings;
  std::unique_ptr<Colours> colours;
};

template <typename Part>
Part& Made(std::unique_ptr<Part>& part) {
  if (!part) part = std::make_unique<Part>();
  return *part;
}

// A block as one scan sees it.
struct BlockView {
  const RangeImage& image;
  Eigen::Vector3f first_m;  // The centre of its first voxel, in the sensor's frame.
  Eigen::Matrix3f steps_m;  // Columns: from one voxel to the next along the volume's x, y and z.
  float truncation_m;
  float ending_m;
};

// Uses the widest SIMD instructions that the processor has.
void IntegrateBlock(const BlockView& view, BlockSums& sums);

// The same in plain code, to check it against. They differ only by rounding.
void IntegrateBlockPlainly(const BlockView& view, BlockSums& sums);

}  // namespace revisit::tsdf
