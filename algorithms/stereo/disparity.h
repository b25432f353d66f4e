#pragma once

#include <cstdint>

#include "algorithms/imaging/image.h"

namespace revisit::stereo {

// The disparity of each pixel of a rectified left image, and 0 where it has no sure match.
// Semi-global matching finds it, up to a third of the width, and a Gauss-Newton step refines it.
// The two images have one size, of at least 48 pixels each way.
Image<float> MatchStereo(const Image<uint8_t>& left, const Image<uint8_t>& right);

}  // namespace revisit::stereo
