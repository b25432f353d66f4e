#pragma once

#include "algorithms/model/status.h"
#include "client/formats/cameras/lens.h"

namespace revisit::formats {

// What a file or a message says of a camera. A size of 0 is not known.
struct Calibration {
  Lens raw;
  std::optional<PinholeCamera> rectified;
  bool is_distortion_known = true;  // If not, `raw` has none.

  // The part of the calibrated image that the camera sends, and how many of its pixels make one.
  struct Region {
    int left_px = 0;
    int top_px = 0;
    int width_px = 0;
    int height_px = 0;
  };
  Region region;
  Eigen::Array2i binning{1, 1};
};

// The lens for images of this size. A calibration for another size of the same proportions is
// scaled, and one that cannot belong to such images is refused.
Result<Lens> FitToImage(const Calibration& calibration, int width_px, int height_px,
                        bool is_rectified = false);

}  // namespace revisit::formats
