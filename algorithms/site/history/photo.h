#pragma once

#include <Eigen/Geometry>
#include <optional>

#include "algorithms/pipeline/session.h"

namespace revisit::history {

struct Photo {
  size_t scan = 0;
  EncodedImage image;         // PNG or JPEG.
  Eigen::AlignedBox2d frame;  // Where the box is, as shares of the width and height.
};

// The image of an aligned session that shows a box of the site best: whole, large, and with nothing
// in front of it where depth can tell. Nothing if no camera had it in view. It reads only a few
// scans.
Result<std::optional<Photo>> FindPhoto(const Session& session, const Eigen::AlignedBox3d& box_m);

}  // namespace revisit::history
