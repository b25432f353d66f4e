#pragma once

#include <array>
#include <vector>

#include "algorithms/layers/tsdf/volume.h"

namespace revisit::tsdf {

using Face = std::array<uint32_t, 3>;  // Vertices, anticlockwise as seen from free space.

struct Mesh {
  std::vector<Eigen::Vector3f> points_m;
  std::vector<Voxel> voxels;  // For each point: the volume's values there.
  std::vector<Face> faces;

  // Twice the face's area, along its normal.
  Eigen::Vector3f AreaOf(const Face& face) const {
    return (points_m[face[1]] - points_m[face[0]]).cross(points_m[face[2]] - points_m[face[0]]);
  }
};

// The surface where the distance is zero, in every cube whose eight corners were observed.
// Faces share their vertices. Their order does not depend on that in which the blocks were added.
Mesh ExtractMesh(const Volume& volume);

}  // namespace revisit::tsdf
