#pragma once

#include <string>
#include <vector>

#include "algorithms/layers/counts/breakpoints.h"
#include "algorithms/pipeline/options.h"

namespace revisit::posterior {

struct PosteriorOptions {
  std::string preset = "default";
  double voxel_m = 0;  // l. 0 chooses it from the scans.
  std::string model = "reflection";
  std::string measure = "probabilistic";
  double p1 = 0;  // 0 takes the model's cross-validated value.
  std::string breakpoints = "sessions";
  std::string search = "recursive";
  int min_voxels = 6;
  bool check_surfaces = true;

  // Those that shape the posterior map, and all of them.
  std::vector<Option> DeclareForMap();
  std::vector<Option> Declare();

  static PosteriorOptions OfPaper();

  BreakpointRule Rule() const;
  bool by_scan() const { return breakpoints == "scans"; }
};

}  // namespace revisit::posterior
