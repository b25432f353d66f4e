#pragma once

#include <cstdint>
#include <string>

#include "algorithms/imaging/image.h"
#include "algorithms/model/scan.h"
#include "algorithms/model/status.h"

// Images to and from bytes in memory. Damaged input fails with kInvalidArgument.
namespace revisit {

// Wraps the bytes of a PNG or JPEG file, with the size that its header gives.
Result<EncodedImage> IdentifyImage(std::string bytes);

// Checks, without decoding, that the bytes are of the stated encoding and size.
Status ValidateImage(const EncodedImage& image);

// Depth in metres, 0 where there is no reading. `units_per_m` scales 16-bit values.
Result<Image<float>> DecodeDepth(const EncodedImage& image, double units_per_m);

// Grey becomes RGB. Where it saves time, the result may be smaller than the image, in the same
// proportions and at least `min_width_px` wide. 0 asks for the full size.
Result<Image<Rgb>> DecodeColour(const EncodedImage& image, int min_width_px = 0);

EncodedImage EncodePng(const Image<uint16_t>& image);
EncodedImage EncodePng(const Image<Rgb>& image);
EncodedImage EncodeJpeg(const Image<Rgb>& image, int quality = 90);

}  // namespace revisit
