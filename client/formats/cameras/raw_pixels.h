#pragma once

#include <string_view>

#include "algorithms/model/scan.h"
#include "algorithms/model/status.h"

namespace revisit::formats {

// Uncompressed pixels as a driver sends them.
struct RawPixels {
  std::string_view encoding;  // ROS's name for it, in any letter case.
  size_t width_px = 0;
  size_t height_px = 0;
  size_t row_bytes = 0;
  bool is_big_endian = false;
  std::string_view bytes;
};

// Whether the encoding has one channel of 16 or 32 bits, as depth has.
bool CouldBeDepth(std::string_view encoding);

// The pixels lose their padding, and become little-endian, grey or RGB.
Result<EncodedImage> ConvertPixels(const RawPixels& raw);

// A PNG or JPEG file, or a binary PGM file of 16 bits.
Result<EncodedImage> ParseImageFile(std::string bytes);

}  // namespace revisit::formats
