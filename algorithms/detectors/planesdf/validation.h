#pragma once

#include "algorithms/detectors/planesdf/change_mask.h"

namespace revisit::planesdf {

struct KeyVoxel {
  Eigen::Vector3i voxel;  // In the source's grid.
  float similarity;
};

// Compares the two volumes at the key voxels of a blob: the extrema of the determinant of the
// source's Hessian, over the blob's cells and near the box of its surface.
// A very large blob is sampled.
std::vector<KeyVoxel> CompareKeyVoxels(const VolumePair& pair, const Cells& blob,
                                       const Eigen::AlignedBox3f& box, const Options& options);

// Equation 7: the mean of the histogram of the similarities. 0 if there are none.
float MeanSimilarity(const std::vector<KeyVoxel>& keys);

}  // namespace revisit::planesdf
