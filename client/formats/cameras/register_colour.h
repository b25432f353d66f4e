#pragma once

#include "algorithms/model/scan.h"
#include "algorithms/model/status.h"
#include "client/formats/cameras/lens.h"

namespace revisit::formats {

// The frame's colour as the depth camera, which has no distortion, would have seen it. It is black,
// which means not known, where the colour camera did not look or something stood in its way.
Result<EncodedImage> RegisterColour(const Sensor& sensor, const DepthFrame& frame,
                                    const Lens& colour_lens,
                                    const Eigen::Isometry3d& T_colour_depth);

}  // namespace revisit::formats
