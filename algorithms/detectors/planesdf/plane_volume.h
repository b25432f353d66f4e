#pragma once

#include "algorithms/detectors/planesdf/options.h"
#include "algorithms/detectors/planesdf/oriented_surface.h"
#include "algorithms/detectors/planesdf/plane.h"
#include "algorithms/detectors/planesdf/sdf_volume.h"
#include "algorithms/detectors/planesdf/slab_index.h"
#include "algorithms/imaging/image.h"

namespace revisit::planesdf {

inline constexpr float kUnobserved = -1;

// Heights over a plane in voxels: 0 where it is bare, and kUnobserved where nothing was seen.
using HeightMap = Image<float>;

// What one session knows about the space over one plane.
struct PlaneVolume {
  HeightMap highest;        // The top of the highest thing in each cell.
  HeightMap lowest;         // The top of the lowest, which differs under a table.
  Image<uint32_t> objects;  // Connected cells of some height share a number. 0 is no object.
  SdfVolume sdf;
};

// Surface that is nearer to a plane than this is the plane itself. `sigma_m` is its noise.
float LevelM(const Options& options, float cell_m, float sigma_m);

// The space that a plane's volume fuses, in the plane's frame.
Eigen::AlignedBox3f VolumeBoxM(const Plane& plane, const Options& options, float cell_m);

// `slabs` indexes the surface's points. Fails if the plane has too many cells to hold.
Result<PlaneVolume> FuseVolume(const Plane& plane, const OrientedSurface& surface,
                               const SlabIndex& slabs, const Options& options);

}  // namespace revisit::planesdf
