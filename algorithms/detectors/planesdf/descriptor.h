#pragma once

#include "algorithms/detectors/planesdf/options.h"
#include "algorithms/detectors/planesdf/sdf_patch.h"

namespace revisit::planesdf {

// Equations 4 to 6: how alike two fields are around a voxel, from 0 to 1. Each is described by the
// histograms of its neighbourhood's three eigenpairs, and by its weighted signed distance.
float VoxelSimilarity(const SdfPatch& source, const SdfPatch& target, const Eigen::Vector3i& voxel,
                      const Options& options);

}  // namespace revisit::planesdf
