#pragma once

#include "client/formats/cameras/raw_pixels.h"

namespace revisit::formats {

// Fails unless the image has pixels, and its bytes hold this many rows of them.
Status CheckRows(const RawPixels& raw, size_t pixel_bytes, size_t rows);

// Gives RGB. Fails, naming the encoding, if it is neither.
Result<EncodedImage> ConvertYuvOrBayer(const RawPixels& raw);

}  // namespace revisit::formats
