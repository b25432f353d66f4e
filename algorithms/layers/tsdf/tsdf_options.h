#pragma once

#include <string>
#include <vector>

#include "algorithms/pipeline/options.h"

namespace revisit::tsdf {

// Symbols follow Fehr et al. (2017). Lengths are in voxels, which scales them for a lidar.
struct TsdfOptions {
  std::string preset = "default";
  double voxel_m = 0;          // r. 0 chooses it from the scans.
  double truncation = 4;       // t
  int min_weight = 2;          // tau
  double threshold = 2;        // theta
  int erosion = 1;             // rho_e
  double erosion_share = 0.3;  // alpha
  int dilation = 5;            // rho_d
  double region_share = 0.25;  // phi
  double region_angle_deg = 25;
  int min_vertices = 20;
  double min_thickness = 0.05;
  bool check_surfaces = true;
  double link = 3;

  std::vector<Option> Declare();
  static TsdfOptions OfPaper();

  // The threshold in the units of Voxel::distance.
  int StoredThreshold() const;
};

}  // namespace revisit::tsdf
