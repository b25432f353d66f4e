#pragma once

#include <span>

#include "algorithms/layers/tsdf/tsdf_options.h"
#include "algorithms/layers/tsdf/volume.h"
#include "algorithms/layers/volume/lattice.h"
#include "algorithms/site/objects/object_database.h"

namespace revisit {

// A site as what stays, and the objects that do not. Positions are about the lattice's origin.
struct StaticScene {
  StaticScene(const Lattice& on, const Eigen::Vector3d& up, const tsdf::TsdfOptions& with)
      : lattice(on), options(with), lasting(on.voxel_m), database(on.voxel_m, up.cast<float>()) {}

  // Merges in the last session; the others must be in already. Its objects go into the database,
  // and so do those that it shows to have gone, once for each earlier session that saw them.
  Status MergeLast(std::span<Session* const> sessions, Progress& progress);

  const Lattice lattice;
  const tsdf::TsdfOptions options;
  tsdf::Volume lasting;
  objects::ObjectDatabase database;
};

}  // namespace revisit
