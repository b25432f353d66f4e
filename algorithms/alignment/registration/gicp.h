#pragma once

#include <span>
#include <vector>

#include "algorithms/alignment/registration/pose_chain.h"
#include "algorithms/geometry/plane_map.h"

// Generalised ICP (Segal et al. 2009) against a map of voxels, on all threads (Koide et al. 2021).
namespace revisit {

struct GicpPoint {
  Eigen::Vector3f point_m;
  float sigma_m = 0;                                 // Of its position along the normal.
  Eigen::Vector3f normal = Eigen::Vector3f::Zero();  // Zero where the surface is not flat.
};

// Gives the points the normals of their own surface, as seen in voxels of this size.
void FitNormals(std::span<GicpPoint> cloud, float voxel_m);

// A pose, and the inverse covariance of a twist of it.
struct PoseBelief {
  Eigen::Isometry3d pose;
  TwistMatrix information = TwistMatrix::Zero();
};

struct GicpResult {
  Eigen::Isometry3d T_map_cloud;
  bool converged = false;
  double fitness_m = 0;   // The mean distance to the map, where a voxel's width is the most.
  double residual_m = 0;  // The spread of the points that fit.
  // Of the cloud alone, in standard deviations. The Hessian is the pose's inverse covariance.
  PoseEvidence evidence;
};

// Moves the cloud from `start` onto the map. `expected` holds the directions that it leaves free.
// `slack_m` is added to every point's noise, and widens the reach. The same on any number of
// threads.
GicpResult RegisterGicp(std::span<const GicpPoint> cloud, const PlaneMap& map,
                        const Eigen::Isometry3d& start, const PoseBelief& expected, float slack_m);

}  // namespace revisit
