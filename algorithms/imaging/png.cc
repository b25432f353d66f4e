#include "algorithms/imaging/png.h"

#include <fmt/format.h>
#include <spng.h>

#include <cstdlib>
#include <memory>
#include <new>

#include "algorithms/imaging/codec.h"

namespace revisit {
namespace {

using PngContext = std::unique_ptr<spng_ctx, decltype(&spng_ctx_free)>;

// Deflate packs at most 1032 bytes into one, and a pixel takes at least a bit.
constexpr uint64_t kMaxPixelsPerPngByte = 1032 * 8;

Status PngError(int error) {
  return InvalidArgument(fmt::format("the PNG is damaged: {}", spng_strerror(error)));
}

struct OpenPng {
  PngContext context{spng_ctx_new(0), spng_ctx_free};
  spng_ihdr header{};
};

Result<OpenPng> Open(std::string_view bytes) {
  OpenPng file;
  if (const int error = spng_set_png_buffer(file.context.get(), bytes.data(), bytes.size())) {
    return PngError(error);
  }
  if (const int error = spng_get_ihdr(file.context.get(), &file.header)) return PngError(error);
  if (uint64_t{file.header.width} * file.header.height > kMaxPixelsPerPngByte * bytes.size()) {
    return InvalidArgument("the PNG's header claims more pixels than the file can hold");
  }
  return file;
}

template <typename Pixel>
Result<Image<Pixel>> DecodeAs(const OpenPng& file, spng_format format) {
  Image<Pixel> image(static_cast<int>(file.header.width), static_cast<int>(file.header.height));
  const int error = spng_decode_image(file.context.get(), image.pixels.data(),
                                      image.pixels.size() * sizeof(Pixel), format, 0);
  if (error != 0) return PngError(error);
  return image;
}

template <typename Pixel>
EncodedImage EncodeAs(const Image<Pixel>& image, uint8_t bit_depth, spng_color_type colour_type) {
  const PngContext context(spng_ctx_new(SPNG_CTX_ENCODER), spng_ctx_free);
  spng_ihdr header{.width = static_cast<uint32_t>(image.width),
                   .height = static_cast<uint32_t>(image.height),
                   .bit_depth = bit_depth,
                   .color_type = static_cast<uint8_t>(colour_type)};
  spng_set_ihdr(context.get(), &header);
  spng_set_option(context.get(), SPNG_ENCODE_TO_BUFFER, 1);
  spng_set_option(context.get(), SPNG_IMG_COMPRESSION_LEVEL, 2);
  spng_set_option(context.get(), SPNG_FILTER_CHOICE, SPNG_FILTER_CHOICE_UP);
  spng_encode_image(context.get(), image.pixels.data(), image.pixels.size() * sizeof(Pixel),
                    SPNG_FMT_PNG, SPNG_ENCODE_FINALIZE);
  size_t size = 0;
  int error = 0;
  const std::unique_ptr<char, decltype(&std::free)> buffer(
      static_cast<char*>(spng_get_png_buffer(context.get(), &size, &error)), std::free);
  if (!buffer) throw std::bad_alloc();  // An image with pixels fails for no other reason.
  return {ImageEncoding::kPng, image.width, image.height, std::string(buffer.get(), size)};
}

}  // namespace

bool png::HasSignature(std::string_view bytes) { return bytes.starts_with("\x89PNG\r\n\x1a\n"); }

Result<Eigen::Vector2i> png::ReadSize(std::string_view bytes) {
  REVISIT_ASSIGN(const OpenPng file, Open(bytes));
  return Eigen::Vector2i(static_cast<int>(file.header.width), static_cast<int>(file.header.height));
}

Result<Image<uint16_t>> png::DecodeGrey16(std::string_view bytes) {
  REVISIT_ASSIGN(const OpenPng file, Open(bytes));
  if (file.header.color_type != SPNG_COLOR_TYPE_GRAYSCALE || file.header.bit_depth != 16) {
    return InvalidArgument("a depth PNG must be 16-bit grey; this one looks like a picture");
  }
  return DecodeAs<uint16_t>(file, SPNG_FMT_PNG);
}

Result<Image<Rgb>> png::DecodeRgb(std::string_view bytes) {
  REVISIT_ASSIGN(const OpenPng file, Open(bytes));
  return DecodeAs<Rgb>(file, SPNG_FMT_RGB8);
}

Result<Image<uint8_t>> png::DecodeIfGrey8(std::string_view bytes) {
  REVISIT_ASSIGN(const OpenPng file, Open(bytes));
  if (file.header.color_type != SPNG_COLOR_TYPE_GRAYSCALE || file.header.bit_depth != 8) {
    return Image<uint8_t>();
  }
  return DecodeAs<uint8_t>(file, SPNG_FMT_PNG);
}

EncodedImage EncodePng(const Image<uint16_t>& image) {
  return EncodeAs(image, 16, SPNG_COLOR_TYPE_GRAYSCALE);
}

EncodedImage EncodePng(const Image<Rgb>& image) {
  return EncodeAs(image, 8, SPNG_COLOR_TYPE_TRUECOLOR);
}

}  // namespace revisit
