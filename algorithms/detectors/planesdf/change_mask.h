#pragma once

#include <Eigen/Geometry>

#include "algorithms/detectors/planesdf/cell_mask.h"
#include "algorithms/detectors/planesdf/plane_volume.h"

namespace revisit::planesdf {

// Two registered volumes.
struct VolumePair {
  PlaneVolume source;
  PlaneVolume target;
  Eigen::Isometry3f T_target_source;  // From one grid to the other, in voxels.
};

enum class CellState : uint8_t { kUnknown, kUnchanged, kChanged };

// Equation 2: a cell has changed if its height is like none of the 2 x 2 target cells around it.
// It is unknown if it was not observed, or none of those was.
Image<CellState> CompareHeights(const VolumePair& pair, const Options& options);

// Drops the components of the mask that are under `least_cells`, dilates the rest, and intersects
// them with the object map. An object that is mostly covered is taken whole.
std::vector<Cells> FindBlobs(const CellMask& changed, const Image<uint32_t>& objects,
                             size_t least_cells);

}  // namespace revisit::planesdf
