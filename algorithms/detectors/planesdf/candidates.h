#pragma once

#include "algorithms/detectors/planesdf/side.h"
#include "algorithms/detectors/planesdf/validation.h"

namespace revisit::planesdf {

// A changed object, or the part of one that a plane's volume holds.
struct Blob {
  uint32_t pair = 0;
  Indices surfels;  // Of the source.
  bool seen_through = false;
  std::vector<KeyVoxel> keys;
  // A small thing that stands alone, and whose heights have changed as a whole.
  bool is_island = false;
  bool has_successor = false;  // The target has a thing of another height where an island is.
};

// What the height maps of one pair suggest.
struct Suspects {
  Indices judged;   // The surfels over cells that both sessions observed.
  Indices surfels;  // Those that stand in a cell that may have changed.
};

Result<Suspects> FindSuspects(const Direction& direction, uint32_t pair);

// The blobs that the suspect surfels make, with their key voxels if they are to be validated.
Result<std::vector<Blob>> FindCandidates(const Direction& direction, uint32_t pair,
                                         const Indices& suspects);

}  // namespace revisit::planesdf
