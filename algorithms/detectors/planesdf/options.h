#pragma once

#include <string>
#include <vector>

#include "algorithms/pipeline/options.h"

namespace revisit::planesdf {

// Symbols follow Fu et al. (2022). A length of 0 is the paper's, or more if the data is coarser.
struct Options {
  std::string preset = "default";
  std::string planes = "auto";
  double voxel_m = 0;
  double fusing_distance_m = 0;
  double min_plane_cosine = 0.95;   // delta_n
  double max_plane_offset_m = 0.2;  // delta_d
  double height_threshold_m = 0;    // delta_h
  bool validate = true;
  int angle_bins = 5;                 // N_theta and N_phi
  int curvature_bins = 6;             // N_lambda
  double similarity_alpha = 2;        // alpha
  double similarity_threshold = 0.9;  // delta_blob

  // Not in the paper.
  bool use_rays = true;
  bool pool_drift = true;
  bool look_under = true;
  bool soft_planes = true;
  bool whole_objects = true;

  std::vector<Option> Declare();
  void UsePaperValues();

  // The same, with every length filled in for data whose cells are this wide.
  Options ResolvedFor(float cell_m) const;
};

}  // namespace revisit::planesdf
