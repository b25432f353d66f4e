#pragma once

#include <cstdint>

#include "algorithms/layers/tsdf/tsdf_options.h"
#include "algorithms/layers/tsdf/volume.h"

namespace revisit::tsdf {

// The label grid D: 1 where a voxel is dynamic.
using Labels = BlockGrid<uint8_t>;

// Keeps the labels with more than `share` of the cube within `reach` labelled (equations 5 and 6).
Labels Erode(const Labels& labels, int reach, double share);
Labels Dilate(const Labels& labels, int reach);

// The coarse clusters where two volumes on one lattice differ: equation 4, eroded and dilated.
Labels FindDynamicClusters(const Volume& a, const Volume& b, const TsdfOptions& options);

// Merges a session into the static reconstruction S (equations 8 and 9). Adding an object only ever
// lowers distances, so within the clusters the greater distance wins.
void UpdateStatic(Volume& lasting, const Volume& session, const Labels& clusters,
                  const TsdfOptions& options);

}  // namespace revisit::tsdf
