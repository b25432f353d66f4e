#include "algorithms/detectors/planesdf/options.h"

#include <algorithm>
#include <cmath>

namespace revisit::planesdf {
namespace {

constexpr double kPaperVoxelM = 0.007;
constexpr double kPaperFusingDistanceM = 0.3;
constexpr double kPaperHeightThresholdM = 0.02;

}  // namespace

std::vector<Option> Options::Declare() {
  return {
      {.name = "preset",
       .field = &preset,
       .choices = {"default", "paper"},
       .meaning = "'paper' is the method as published. Other settings apply on top."},
      {.name = "planes",
       .field = &planes,
       .choices = {"auto", "ransac", "clustering"},
       .meaning = "How planes are found. 'auto' is RANSAC for scans and clustering for a survey."},
      {"voxel_m",
       &voxel_m,
       "m",
       0,
       2,
       {},
       "The side of a voxel. 0 is 7 mm, or the data's own cell if that is coarser."},
      {"fusing_distance_m",
       &fusing_distance_m,
       "m",
       0,
       20,
       {},
       "How far a volume reaches from its plane. 0 is 0.3 m, or 15 voxels if that is more."},
      {"min_plane_cosine",
       &min_plane_cosine,
       "",
       0.5,
       1,
       {},
       "The least cosine between the normals of two sightings of a plane."},
      {"max_plane_offset_m",
       &max_plane_offset_m,
       "m",
       0.001,
       10,
       {},
       "The greatest distance between two sightings of a plane."},
      {"height_threshold_m",
       &height_threshold_m,
       "m",
       0,
       10,
       {},
       "Heights that differ by more have changed. 0 is 2 cm, or 1.5 voxels if that is more."},
      {.name = "validate", .field = &validate, .meaning = "Check each candidate's shape in 3D."},
      {"angle_bins",
       &angle_bins,
       "",
       1,
       12,
       {},
       "Bins for each of the two angles of a principal direction."},
      {"curvature_bins", &curvature_bins, "", 2, 12, {}, "Bins for a principal curvature."},
      {"similarity_alpha",
       &similarity_alpha,
       "",
       0.01,
       100,
       {},
       "How fast similarity falls as two descriptors part."},
      {"similarity_threshold",
       &similarity_threshold,
       "",
       0.01,
       1,
       {},
       "A candidate whose mean similarity is lower has changed."},
      {.name = "use_rays",
       .field = &use_rays,
       .meaning = "Keep a changed cell only if the other session saw through what stood there."},
      {.name = "pool_drift",
       .field = &pool_drift,
       .meaning = "Let neighbouring planes agree on the drift, also along a plane."},
      {.name = "look_under",
       .field = &look_under,
       .meaning = "Also compare the lowest thing in each cell, to see under tables."},
      {.name = "soft_planes",
       .field = &soft_planes,
       .meaning = "Take uneven seats and beds as planes too."},
      {.name = "whole_objects",
       .field = &whole_objects,
       .meaning = "Follow a changed object out of its plane's volume."},
  };
}

void Options::UsePaperValues() {
  voxel_m = kPaperVoxelM;
  fusing_distance_m = kPaperFusingDistanceM;
  height_threshold_m = kPaperHeightThresholdM;
  use_rays = pool_drift = look_under = soft_planes = whole_objects = false;
}

Options Options::ResolvedFor(float cell_m) const {
  Options resolved = *this;
  if (voxel_m == 0) {
    // In steps of half an octave, so that a session's layer serves most of its comparisons.
    const double steps = std::max(0.0, std::round(2 * std::log2(cell_m / kPaperVoxelM)));
    resolved.voxel_m = kPaperVoxelM * std::exp2(steps / 2);
  }
  if (fusing_distance_m == 0) {
    resolved.fusing_distance_m = std::max(kPaperFusingDistanceM, 15 * resolved.voxel_m);
  }
  if (height_threshold_m == 0) {
    resolved.height_threshold_m = std::max(kPaperHeightThresholdM, 1.5 * resolved.voxel_m);
  }
  return resolved;
}

}  // namespace revisit::planesdf
