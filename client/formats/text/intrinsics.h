#pragma once

#include <string>

#include "algorithms/model/sensor.h"
#include "algorithms/model/status.h"

namespace revisit::formats {

// Reads Open3D's JSON, a 3x3 or 4x4 camera matrix, or "fx fy cx cy". Only the first tells the size
// of the image; the others leave it 0.
Result<PinholeCamera> ParseIntrinsics(std::string bytes);

// The camera for images of this size. Intrinsics made for another size of the same proportions are
// scaled, and those that cannot belong to such images are refused.
Result<PinholeCamera> FitToImage(PinholeCamera camera, int width_px, int height_px);

}  // namespace revisit::formats
