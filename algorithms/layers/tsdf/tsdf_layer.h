#pragma once

#include <Eigen/Geometry>
#include <span>

#include "algorithms/layers/tsdf/tsdf_options.h"
#include "algorithms/layers/tsdf/volume.h"
#include "algorithms/layers/volume/lattice.h"
#include "algorithms/pipeline/progress.h"

namespace revisit::tsdf {

// Checks that the aligned sessions can be integrated, and finds the lattice that they will share.
Result<Lattice> ChooseLattice(std::span<Session* const> sessions, const TsdfOptions& options);

// The volume of an aligned session. It is built on first use and kept as the layer "tsdf". With
// `regions`, which are about the lattice's origin, only the tiles that touch one are read.
Result<Volume> LoadVolume(Session& session, const Lattice& lattice, const TsdfOptions& options,
                          Progress& progress, std::span<const Eigen::AlignedBox3f> regions = {});

}  // namespace revisit::tsdf
