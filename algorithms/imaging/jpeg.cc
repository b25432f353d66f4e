#include "algorithms/imaging/jpeg.h"

#include <fmt/format.h>
#include <turbojpeg.h>

#include <memory>
#include <new>

#include "algorithms/imaging/codec.h"
#include "algorithms/imaging/grey.h"

namespace revisit {
namespace {

using JpegHandle = std::unique_ptr<void, decltype(&tjDestroy)>;

// A block of 64 pixels takes at least a bit.
constexpr uint64_t kMaxPixelsPerJpegByte = 64 * 8;

Status JpegError(const JpegHandle& handle) {
  return InvalidArgument(fmt::format("the JPEG is damaged: {}", tjGetErrorStr2(handle.get())));
}

const unsigned char* Unsigned(std::string_view bytes) {
  return reinterpret_cast<const unsigned char*>(bytes.data());
}

template <typename Pixel>
Result<Image<Pixel>> Decompress(std::string_view bytes, int width, int height, TJPF format) {
  Image<Pixel> image(width, height);
  const JpegHandle handle(tjInitDecompress(), tjDestroy);
  if (tjDecompress2(handle.get(), Unsigned(bytes), bytes.size(),
                    reinterpret_cast<unsigned char*>(image.pixels.data()), width, 0, height, format,
                    TJFLAG_LIMITSCANS) != 0) {
    return JpegError(handle);
  }
  return image;
}

template <typename Pixel>
EncodedImage Compress(const Image<Pixel>& image, TJPF format, TJSAMP sampling, int quality) {
  const JpegHandle handle(tjInitCompress(), tjDestroy);
  std::string bytes(tjBufSize(image.width, image.height, sampling), '\0');
  auto* buffer = reinterpret_cast<unsigned char*>(bytes.data());
  size_t size = bytes.size();
  if (tjCompress2(handle.get(), reinterpret_cast<const unsigned char*>(image.pixels.data()),
                  image.width, 0, image.height, format, &buffer, &size, sampling, quality,
                  TJFLAG_NOREALLOC) != 0) {
    throw std::bad_alloc();  // An image with pixels fails for no other reason.
  }
  return {ImageEncoding::kJpeg, image.width, image.height, bytes.substr(0, size)};
}

}  // namespace

bool jpeg::HasSignature(std::string_view bytes) { return bytes.starts_with("\xff\xd8\xff"); }

Result<Eigen::Vector2i> jpeg::ReadSize(std::string_view bytes) {
  const JpegHandle handle(tjInitDecompress(), tjDestroy);
  Eigen::Vector2i size = Eigen::Vector2i::Zero();
  int subsampling = 0;
  int colour_space = 0;
  if (tjDecompressHeader3(handle.get(), Unsigned(bytes), bytes.size(), &size.x(), &size.y(),
                          &subsampling, &colour_space) != 0) {
    return JpegError(handle);
  }
  if (size.minCoeff() < 1 || size.cast<uint64_t>().prod() > kMaxPixelsPerJpegByte * bytes.size()) {
    return InvalidArgument("the JPEG's header claims a size that the file cannot hold");
  }
  return size;
}

Result<Image<Rgb>> jpeg::DecodeRgb(std::string_view bytes, int min_width_px) {
  REVISIT_ASSIGN(const Eigen::Vector2i size, ReadSize(bytes));
  tjscalingfactor scale{1, 1};
  while (min_width_px > 0 && scale.denom < 8 && size.x() / (2 * scale.denom) >= min_width_px) {
    scale.denom *= 2;
  }
  return Decompress<Rgb>(bytes, TJSCALED(size.x(), scale), TJSCALED(size.y(), scale), TJPF_RGB);
}

Result<Image<uint8_t>> jpeg::DecodeGrey(std::string_view bytes) {
  REVISIT_ASSIGN(const Eigen::Vector2i size, ReadSize(bytes));
  return Decompress<uint8_t>(bytes, size.x(), size.y(), TJPF_GRAY);
}

EncodedImage EncodeJpeg(const Image<Rgb>& image, int quality) {
  return Compress(image, TJPF_RGB, TJSAMP_420, quality);
}

EncodedImage EncodeGreyJpeg(const Image<uint8_t>& image, int quality) {
  return Compress(image, TJPF_GRAY, TJSAMP_GRAY, quality);
}

}  // namespace revisit
