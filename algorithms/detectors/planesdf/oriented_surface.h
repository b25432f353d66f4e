#pragma once

#include <vector>

#include "algorithms/geometry/plane_map.h"
#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"

namespace revisit::planesdf {

// A session's fused surface, with normals that face the side that it was seen from.
struct OrientedSurface {
  Eigen::Vector3d origin_m;
  Eigen::Vector3f up;
  float cell_m = 0;
  float tolerance_m = 0;  // How far a flat surface strays from its plane.

  std::vector<Eigen::Vector3f> points_m;  // Smoothed where the surface is flat.
  std::vector<Eigen::Vector3f> normals;
  std::vector<float> sigmas_m;
  std::vector<float> weights;  // By how often each was seen.

  float patch_m = 0;
  std::vector<LocalPlane> patches;  // The same surface in pieces that are `patch_m` wide.
};

// A survey has no viewpoints. It is taken to be seen from above its middle.
Result<OrientedSurface> OrientSurface(Session& session, Progress& progress);

}  // namespace revisit::planesdf
