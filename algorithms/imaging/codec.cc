#include "algorithms/imaging/codec.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "algorithms/imaging/jpeg.h"
#include "algorithms/imaging/png.h"

namespace revisit {
namespace {

static_assert(std::endian::native == std::endian::little, "raw images are copied as they are");

size_t RawPixelBytes(ImageEncoding encoding) {
  switch (encoding) {
    case ImageEncoding::kRawGrey8:
      return 1;
    case ImageEncoding::kRawDepth16:
      return 2;
    case ImageEncoding::kRawRgb8:
      return 3;
    case ImageEncoding::kRawDepth32:
      return 4;
    default:
      return 0;
  }
}

template <typename Pixel>
Image<Pixel> CopyRaw(const EncodedImage& encoded) {
  Image<Pixel> image(encoded.width_px, encoded.height_px);
  std::memcpy(image.pixels.data(), encoded.bytes.data(), encoded.bytes.size());
  return image;
}

template <typename To, typename From, typename Convert>
Image<To> ConvertPixels(const Image<From>& from, Convert convert) {
  Image<To> to(from.width, from.height);
  std::ranges::transform(from.pixels, to.pixels.begin(), convert);
  return to;
}

Image<float> ToMetres(const Image<uint16_t>& units, double units_per_m) {
  const auto unit_m = static_cast<float>(1 / units_per_m);
  return ConvertPixels<float>(units, [unit_m](uint16_t value) {
    return value == UINT16_MAX ? 0.0f : static_cast<float>(value) * unit_m;
  });
}

}  // namespace

Result<EncodedImage> IdentifyImage(std::string bytes) {
  const bool is_png = png::HasSignature(bytes);
  if (!is_png && !jpeg::HasSignature(bytes)) return InvalidArgument("not a PNG or JPEG image");
  REVISIT_ASSIGN(const Eigen::Vector2i size, is_png ? png::ReadSize(bytes) : jpeg::ReadSize(bytes));
  return EncodedImage{is_png ? ImageEncoding::kPng : ImageEncoding::kJpeg, size.x(), size.y(),
                      std::move(bytes)};
}

Status ValidateImage(const EncodedImage& image) {
  if (image.width_px < 1 || image.height_px < 1) return InvalidArgument("the image has no pixels");
  if (const size_t pixel_bytes = RawPixelBytes(image.encoding)) {
    const size_t expected = pixel_bytes * image.width_px * image.height_px;
    if (image.bytes.size() == expected) return {};
    return InvalidArgument(fmt::format("a raw image of {}x{} takes {} bytes, not {}",
                                       image.width_px, image.height_px, expected,
                                       image.bytes.size()));
  }
  REVISIT_ASSIGN(const Eigen::Vector2i size, image.encoding == ImageEncoding::kPng
                                                 ? png::ReadSize(image.bytes)
                                                 : jpeg::ReadSize(image.bytes));
  if (size == Eigen::Vector2i(image.width_px, image.height_px)) return {};
  return InvalidArgument(fmt::format("the image is {}x{}, not the stated {}x{}", size.x(), size.y(),
                                     image.width_px, image.height_px));
}

Result<Image<float>> DecodeDepth(const EncodedImage& image, double units_per_m) {
  REVISIT_TRY(ValidateImage(image));
  if (image.encoding == ImageEncoding::kPng) {
    REVISIT_ASSIGN(const Image<uint16_t> units, png::DecodeGrey16(image.bytes));
    return ToMetres(units, units_per_m);
  }
  if (image.encoding == ImageEncoding::kRawDepth16) {
    return ToMetres(CopyRaw<uint16_t>(image), units_per_m);
  }
  if (image.encoding == ImageEncoding::kRawDepth32) {
    return ConvertPixels<float>(CopyRaw<float>(image), [](float depth_m) {
      return std::isfinite(depth_m) && depth_m > 0 ? depth_m : 0.0f;
    });
  }
  return InvalidArgument("depth must be a 16-bit PNG, or raw 16-bit or float pixels");
}

Result<Image<Rgb>> DecodeColour(const EncodedImage& image, int min_width_px) {
  REVISIT_TRY(ValidateImage(image));
  switch (image.encoding) {
    case ImageEncoding::kPng:
      return png::DecodeRgb(image.bytes);
    case ImageEncoding::kJpeg:
      return jpeg::DecodeRgb(image.bytes, min_width_px);
    case ImageEncoding::kRawRgb8:
      return CopyRaw<Rgb>(image);
    case ImageEncoding::kRawGrey8:
      return ConvertPixels<Rgb>(CopyRaw<uint8_t>(image), [](uint8_t grey) {
        return Rgb{grey, grey, grey};
      });
    default:
      return InvalidArgument("the colour image has a depth encoding");
  }
}

}  // namespace revisit
