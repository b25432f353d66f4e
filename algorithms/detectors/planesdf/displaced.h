#pragma once

#include "algorithms/detectors/planesdf/blobs.h"

namespace revisit::planesdf {

// Two things cannot stand in one place. Returns those of the source's islands that stand where the
// other direction has found a change, as a mug does where a bottle has been put. Neither rays nor
// shapes show that the smaller one has gone.
std::vector<Blob> FindDisplaced(const Direction& direction, const std::vector<Blob>& islands,
                                const std::vector<Blob>& of_target);

}  // namespace revisit::planesdf
