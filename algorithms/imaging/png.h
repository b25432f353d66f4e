#pragma once

#include <cstdint>
#include <string_view>

#include "algorithms/imaging/image.h"
#include "algorithms/model/scan.h"
#include "algorithms/model/status.h"

// The PNG side of codec.h.
namespace revisit::png {

bool HasSignature(std::string_view bytes);

// Width and height in pixels.
Result<Eigen::Vector2i> ReadSize(std::string_view bytes);

Result<Image<uint16_t>> DecodeGrey16(std::string_view bytes);
Result<Image<Rgb>> DecodeRgb(std::string_view bytes);

// An image with no pixels if the file is anything but 8-bit grey.
Result<Image<uint8_t>> DecodeIfGrey8(std::string_view bytes);

}  // namespace revisit::png
