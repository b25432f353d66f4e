#pragma once

#include "algorithms/detectors/planesdf/blobs.h"

namespace revisit::planesdf {

// Grows each blob over the connected surface that the target lacks, out of its volume if need be.
Status GrowBlobs(const Direction& direction, std::vector<Blob>& blobs, Progress& progress);

// Joins the blobs that share surface. Each object keeps the pair and the key voxels of the blob on
// whose plane it stands.
std::vector<Blob> JoinBlobs(const Direction& direction, const std::vector<Blob>& blobs);

}  // namespace revisit::planesdf
