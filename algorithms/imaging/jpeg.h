#pragma once

#include <string_view>

#include "algorithms/imaging/image.h"
#include "algorithms/model/scan.h"
#include "algorithms/model/status.h"

// The JPEG side of codec.h.
namespace revisit::jpeg {

bool HasSignature(std::string_view bytes);

// Width and height in pixels.
Result<Eigen::Vector2i> ReadSize(std::string_view bytes);

Result<Image<Rgb>> DecodeRgb(std::string_view bytes, int min_width_px);
Result<Image<uint8_t>> DecodeGrey(std::string_view bytes);

}  // namespace revisit::jpeg
