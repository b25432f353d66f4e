#include "algorithms/detectors/ndt/options.h"

namespace revisit::ndt {

std::vector<Option> Options::Declare() {
  return {
      {.name = "preset",
       .field = &preset,
       .choices = {"default", "paper"},
       .meaning = "paper starts from the published values."},
      {.name = "subsample_m",
       .field = &subsample_m,
       .unit = "m",
       .max = 10,
       .meaning = "The grid that points are thinned to. 0: the session's own cell."},
      {.name = "cell_m",
       .field = &cell_m,
       .unit = "m",
       .max = 100,
       .meaning = "The side of a cell before it is split. 0: 14 times the points' spacing."},
      {.name = "min_points",
       .field = &min_points,
       .min = 4,
       .max = 1000,
       .meaning = "The fewest points that make a Gaussian."},
      {.name = "split_volume",
       .field = &split_volume,
       .unit = "m^6",
       .max = 1e6,
       .meaning = "A Gaussian is split while the product of its eigenvalues is above this. 0: from "
                  "the points' spacing."},
      {.name = "split_colour",
       .field = &split_colour,
       .unit = "(1/255)^2",
       .min = 1,
       .max = 65025,
       .meaning = "It is also split while its largest variance in colour is above this."},
      {.name = "brightness",
       .field = &brightness,
       .choices = {"divide", "subtract"},
       .meaning =
           "How brightness is removed. divide also undoes shading, exposure and white balance."},
      {.name = "colour", .field = &colour, .meaning = "Use colour where both sessions have it."},
      {.name = "allow_for_noise",
       .field = &allow_for_noise,
       .meaning = "Widen each Gaussian by the measured noise, and let neighbouring cells explain a "
                  "point."},
      {.name = "threshold_sigmas",
       .field = &threshold_sigmas,
       .min = 1,
       .max = 20,
       .meaning = "A point differs if it is this far from every Gaussian."},
      {.name = "min_changed_points",
       .field = &min_changed_points,
       .min = 1,
       .max = 1e6,
       .meaning = "The fewest differing points that make a change."},
      {.name = "drop_passers_by",
       .field = &drop_passers_by,
       .meaning = "Leave out what a session itself saw through."},
  };
}

Options Options::Paper() {
  return {.preset = "paper",
          .subsample_m = 0.1,
          .split_volume = 0.001,
          .split_colour = 10,
          .brightness = "subtract",
          .allow_for_noise = false,
          .min_changed_points = 5,
          .drop_passers_by = false};
}

}  // namespace revisit::ndt
