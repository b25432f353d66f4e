#pragma once

#include <vector>

#include "algorithms/geometry/clusters.h"
#include "algorithms/layers/tsdf/marching_cubes.h"

namespace revisit::tsdf {

// Splits the faces into nearly planar regions. A region takes in each neighbouring face whose
// normal is within the angle of its mean. Small regions then join a neighbour that faces much the
// same way.
std::vector<Indices> GrowRegions(const Mesh& mesh, float max_angle_rad);

}  // namespace revisit::tsdf
