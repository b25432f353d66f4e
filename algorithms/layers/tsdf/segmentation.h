#pragma once

#include <vector>

#include "algorithms/geometry/clusters.h"
#include "algorithms/layers/tsdf/differencing.h"
#include "algorithms/layers/tsdf/marching_cubes.h"

namespace revisit::tsdf {

// A part of a session's mesh that the static reconstruction lacks.
struct Segment {
  Indices vertices;
  float confidence = 0;
};

// The dynamic objects of a session: refined labels (equation 10), region growing, connected
// components, and the filters of size and planarity. `lasting` has the session merged in.
std::vector<Segment> SegmentObjects(const Mesh& mesh, const Volume& lasting, const Labels& clusters,
                                    const TsdfOptions& options);

// Whether rays ended at a vertex. Where none did, it only closes the shadow behind an edge.
bool IsMeasured(const Voxel& at_vertex);

}  // namespace revisit::tsdf
