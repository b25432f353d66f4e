#include "algorithms/detectors/priormap/options.h"

namespace revisit::priormap {

std::vector<Option> Options::Declare() {
  return {
      {.name = "preset",
       .field = &preset,
       .choices = {"default", "paper"},
       .meaning = "paper starts from the published values."},
      {.name = "threshold_m",
       .field = &threshold_m,
       .unit = "m",
       .max = 100,
       .meaning = "A point this far from the other cloud has changed (th_ch). 0: from the noise at "
                  "the point's range."},
      {.name = "spacing_m",
       .field = &spacing_m,
       .unit = "m",
       .max = 100,
       .meaning = "The grid that both clouds are thinned to. It is at least the coarser cell."},
      {.name = "voxel_m",
       .field = &voxel_m,
       .unit = "m",
       .max = 100,
       .meaning = "The side of a voxel of the observed area (rho_o). 0: twice the spacing."},
      {.name = "max_depth_m",
       .field = &max_depth_m,
       .unit = "m",
       .max = 1e4,
       .meaning = "Readings from farther are not used (th_d). 0: no limit but the sensor's own."},
      {.name = "free_depth_m",
       .field = &free_depth_m,
       .unit = "m",
       .max = 1000,
       .meaning = "A stereo pixel with no depth observes this far (th_f). 0: three quarters of the "
                  "camera's reach."},
      {.name = "confirm",
       .field = &confirm,
       .meaning = "A change needs rays that passed clear through it, or a survey that covered its "
                  "place. What passed by is left out."},
      {.name = "min_changed_points",
       .field = &min_changed_points,
       .min = 1,
       .max = 1e6,
       .meaning = "The fewest confirmed points that make a change."},
  };
}

Options Options::Paper() {
  return {.preset = "paper",
          .threshold_m = 3.2,
          .spacing_m = 0.8,
          .voxel_m = 0.8,
          .free_depth_m = 20,
          .confirm = false,
          .min_changed_points = 1};
}

}  // namespace revisit::priormap
