#pragma once

#include <string>
#include <vector>

#include "algorithms/pipeline/options.h"

namespace revisit::ndt {

// A length or volume of 0 follows the session's own cell size.
struct Options {
  std::string preset = "default";
  double subsample_m = 0;
  double cell_m = 0;
  int min_points = 5;
  double split_volume = 0;    // The limit of equation 4.
  double split_colour = 200;  // The limit of the largest eigenvalue in colour.
  std::string brightness = "divide";
  bool colour = true;
  bool allow_for_noise = true;
  double threshold_sigmas = 3.5;
  int min_changed_points = 25;
  bool drop_passers_by = true;

  std::vector<Option> Declare();
  static Options Paper();
};

}  // namespace revisit::ndt
