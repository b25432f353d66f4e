#pragma once

#include "algorithms/detectors/planesdf/candidates.h"

namespace revisit::planesdf {

struct ChangedBlobs {
  std::vector<Blob> blobs;
  std::vector<Blob> islands;  // Whether or not they are among the blobs.
  std::vector<bool> judged;   // For each of the source's surfels.
};

// Compares the height maps of each pair of planes, and validates the candidates in 3D.
Result<ChangedBlobs> FindChangedBlobs(const Direction& direction, Progress& progress);

}  // namespace revisit::planesdf
