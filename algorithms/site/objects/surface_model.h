#pragma once

#include "algorithms/layers/tsdf/marching_cubes.h"
#include "algorithms/site/objects/object_cloud.h"

// Between an object's samples and its mesh.
namespace revisit::objects {

// A sample for each vertex of a mesh.
Cloud SamplesOfMesh(const tsdf::Mesh& mesh);

// The zero set of the samples' signed distances, each weighted by its confidence and by a Gaussian
// of the voxel's scale. It stays open where nothing was seen. A vertex's weight is its confidence.
tsdf::Mesh ReconstructSurface(const Cloud& cloud, float voxel_m);

}  // namespace revisit::objects
