#include "client/formats/cameras/colour_encodings.h"

#include <algorithm>

#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

// Two neighbours in a row share their chroma. It lies between the lumas or, if it is `planar`, in
// rows of its own after them, each of which serves two rows.
struct YuvFormat {
  std::string_view name;
  size_t luma_at, u_at, v_at;
  bool planar = false;
};

constexpr YuvFormat kYuvFormats[] = {
    {"yuv422", 1, 0, 2}, {"uyvy", 1, 0, 2},       {"yuv422_yuy2", 0, 1, 3},
    {"yuyv", 0, 1, 3},   {"nv12", 0, 0, 1, true}, {"nv21", 0, 1, 0, true},
};

template <typename Colouring>
EncodedImage Painted(const RawPixels& raw, Colouring colour_at) {
  EncodedImage image{ImageEncoding::kRawRgb8, static_cast<int>(raw.width_px),
                     static_cast<int>(raw.height_px)};
  image.bytes.reserve(sizeof(Rgb) * raw.width_px * raw.height_px);
  for (size_t y = 0; y < raw.height_px; ++y) {
    for (size_t x = 0; x < raw.width_px; ++x) {
      for (const int level : colour_at(x, y))
        image.bytes += static_cast<char>(std::clamp(level, 0, 255));
    }
  }
  return image;
}

int ByteAt(const RawPixels& raw, size_t row, size_t offset) {
  return static_cast<uint8_t>(raw.bytes[row * raw.row_bytes + offset]);
}

// By ITU-R BT.601 with luma from 16 to 235, as cameras send it. The factors are in 256ths.
Result<EncodedImage> FromYuv(const RawPixels& raw, const YuvFormat& format) {
  const size_t pixel_bytes = format.planar ? 1 : 2;
  REVISIT_TRY(
      CheckRows(raw, pixel_bytes, raw.height_px + (format.planar ? (raw.height_px + 1) / 2 : 0)));
  if (raw.width_px % 2 != 0) return InvalidArgument("a YUV image's width must be even");
  return Painted(raw, [&](size_t x, size_t y) {
    const size_t row = format.planar ? raw.height_px + y / 2 : y, pair = x / 2 * 2 * pixel_bytes;
    const int luma = 298 * (ByteAt(raw, y, x * pixel_bytes + format.luma_at) - 16) + 128;
    const int u = ByteAt(raw, row, pair + format.u_at) - 128;
    const int v = ByteAt(raw, row, pair + format.v_at) - 128;
    return std::array{(luma + 409 * v) >> 8, (luma - 100 * u - 208 * v) >> 8,
                      (luma + 516 * u) >> 8};
  });
}

// A channel that a pixel lacks is the mean of the neighbours that have it.
Result<EncodedImage> FromBayer(const RawPixels& raw, std::string_view pattern, size_t pixel_bytes) {
  REVISIT_TRY(CheckRows(raw, pixel_bytes, raw.height_px));
  const size_t high_byte = pixel_bytes == 2 && !raw.is_big_endian ? 1 : 0;
  std::array<size_t, 4> channels{};
  std::ranges::transform(pattern, channels.begin(),
                         [](char letter) { return std::string_view("rgb").find(letter); });
  const auto channel_at = [&](size_t x, size_t y) { return channels[y % 2 * 2 + x % 2]; };
  return Painted(raw, [&](size_t x, size_t y) {
    std::array<int, 3> sums{}, counts{};
    for (size_t j = y - (y > 0); j <= std::min(y + 1, raw.height_px - 1); ++j) {
      for (size_t i = x - (x > 0); i <= std::min(x + 1, raw.width_px - 1); ++i) {
        sums[channel_at(i, j)] += ByteAt(raw, j, i * pixel_bytes + high_byte);
        ++counts[channel_at(i, j)];
      }
    }
    for (size_t i = 0; i < sums.size(); ++i) sums[i] /= std::max(counts[i], 1);
    sums[channel_at(x, y)] = ByteAt(raw, y, x * pixel_bytes + high_byte);
    return sums;
  });
}

}  // namespace

Status CheckRows(const RawPixels& raw, size_t pixel_bytes, size_t rows) {
  if (raw.width_px > 0 && raw.height_px > 0 && raw.width_px * pixel_bytes <= raw.row_bytes &&
      rows <= raw.bytes.size() / raw.row_bytes) {
    return {};
  }
  return InvalidArgument("an image is empty, or claims more pixels than it holds");
}

Result<EncodedImage> ConvertYuvOrBayer(const RawPixels& raw) {
  const std::string name = Lower(raw.encoding);
  const auto* yuv = std::ranges::find(kYuvFormats, name, &YuvFormat::name);
  if (yuv != std::end(kYuvFormats)) return FromYuv(raw, *yuv);
  for (const std::string pattern : {"rggb", "bggr", "gbrg", "grbg"}) {
    if (name == "bayer_" + pattern + "8") return FromBayer(raw, pattern, 1);
    if (name == "bayer_" + pattern + "16") return FromBayer(raw, pattern, 2);
  }
  return InvalidArgument("the image encoding " + Excerpt(raw.encoding) +
                         " is not read. Choose another topic with --topic");
}

}  // namespace revisit::formats
