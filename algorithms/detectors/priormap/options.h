#pragma once

#include <string>
#include <vector>

#include "algorithms/pipeline/options.h"

namespace revisit::priormap {

// A length of 0 follows the sessions' cells and sensors.
struct Options {
  std::string preset = "default";
  double threshold_m = 0;  // th_ch
  double spacing_m = 0;
  double voxel_m = 0;       // rho_o
  double max_depth_m = 0;   // th_d
  double free_depth_m = 0;  // th_f
  bool confirm = true;
  int min_changed_points = 15;

  std::vector<Option> Declare();
  static Options Paper();
};

}  // namespace revisit::priormap
