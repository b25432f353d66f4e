#pragma once

#include <cstdint>

#include "algorithms/imaging/image.h"
#include "algorithms/model/scan.h"
#include "algorithms/model/status.h"

// Images of brightness alone, as a stereo camera's are used.
namespace revisit {

// Colour becomes its luma. Damaged input fails with kInvalidArgument.
Result<Image<uint8_t>> DecodeGrey(const EncodedImage& image);

bool IsGrey(const Image<Rgb>& image);

EncodedImage EncodeGreyJpeg(const Image<uint8_t>& image, int quality = 90);

}  // namespace revisit
