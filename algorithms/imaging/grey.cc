#include "algorithms/imaging/grey.h"

#include <algorithm>

#include "algorithms/imaging/codec.h"
#include "algorithms/imaging/jpeg.h"
#include "algorithms/imaging/png.h"

namespace revisit {

Result<Image<uint8_t>> DecodeGrey(const EncodedImage& image) {
  REVISIT_TRY(ValidateImage(image));
  if (image.encoding == ImageEncoding::kJpeg) return jpeg::DecodeGrey(image.bytes);
  if (image.encoding == ImageEncoding::kPng) {
    auto decoded = png::DecodeIfGrey8(image.bytes);
    if (!decoded.ok() || !decoded->pixels.empty()) return decoded;
  }
  Image<uint8_t> grey(image.width_px, image.height_px);
  if (image.encoding == ImageEncoding::kRawGrey8) {
    grey.pixels.assign(image.bytes.begin(), image.bytes.end());
    return grey;
  }
  REVISIT_ASSIGN(const Image<Rgb> colour, DecodeColour(image));
  std::ranges::transform(colour.pixels, grey.pixels.begin(), [](const Rgb& rgb) {
    return static_cast<uint8_t>((77 * rgb[0] + 150 * rgb[1] + 29 * rgb[2] + 128) >> 8);
  });
  return grey;
}

bool IsGrey(const Image<Rgb>& image) {
  return std::ranges::all_of(image.pixels,
                             [](const Rgb& rgb) { return rgb[0] == rgb[1] && rgb[1] == rgb[2]; });
}

}  // namespace revisit
