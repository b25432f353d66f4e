#include "client/formats/cameras/raw_pixels.h"

#include <algorithm>

#include "algorithms/imaging/codec.h"
#include "client/formats/cameras/colour_encodings.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

struct PixelFormat {
  std::string_view name;
  ImageEncoding encoding;
  size_t bytes;
  size_t kept_bytes;
  bool is_bgr = false;

  bool is_depth() const {
    return encoding == ImageEncoding::kRawDepth16 || encoding == ImageEncoding::kRawDepth32;
  }
};

constexpr PixelFormat kPixelFormats[] = {
    {"16uc1", ImageEncoding::kRawDepth16, 2, 2},    {"mono16", ImageEncoding::kRawDepth16, 2, 2},
    {"32fc1", ImageEncoding::kRawDepth32, 4, 4},    {"mono8", ImageEncoding::kRawGrey8, 1, 1},
    {"8uc1", ImageEncoding::kRawGrey8, 1, 1},       {"rgb8", ImageEncoding::kRawRgb8, 3, 3},
    {"rgba8", ImageEncoding::kRawRgb8, 4, 3},       {"bgr8", ImageEncoding::kRawRgb8, 3, 3, true},
    {"bgra8", ImageEncoding::kRawRgb8, 4, 3, true}, {"8uc3", ImageEncoding::kRawRgb8, 3, 3, true},
};

const PixelFormat* FindPixelFormat(std::string_view name) {
  const auto* found = std::ranges::find(kPixelFormats, Lower(name), &PixelFormat::name);
  return found == std::end(kPixelFormats) ? nullptr : found;
}

// The next word of a PGM header, past white space and comments.
std::string_view TakePgmWord(std::string_view& rest) {
  constexpr std::string_view kSpace = " \t\r\n";
  const auto skip_to = [&](size_t at) { rest.remove_prefix(std::min(at, rest.size())); };
  for (skip_to(rest.find_first_not_of(kSpace)); rest.starts_with('#');
       skip_to(rest.find_first_not_of(kSpace))) {
    skip_to(rest.find('\n'));
  }
  const std::string_view word = rest.substr(0, rest.find_first_of(kSpace));
  skip_to(word.size() + 1);
  return word;
}

}  // namespace

bool CouldBeDepth(std::string_view encoding) {
  const PixelFormat* format = FindPixelFormat(encoding);
  return format != nullptr && format->is_depth();
}

Result<EncodedImage> ConvertPixels(const RawPixels& raw) {
  const PixelFormat* format = FindPixelFormat(raw.encoding);
  if (format == nullptr) return ConvertYuvOrBayer(raw);
  REVISIT_TRY(CheckRows(raw, format->bytes, raw.height_px));
  EncodedImage image{format->encoding, static_cast<int>(raw.width_px),
                     static_cast<int>(raw.height_px)};
  image.bytes.resize(raw.width_px * raw.height_px * format->kept_bytes);
  const bool reversed = format->is_depth() ? raw.is_big_endian : format->is_bgr;
  char* out = image.bytes.data();
  for (size_t y = 0; y < raw.height_px; ++y) {
    for (const char* in = &raw.bytes[y * raw.row_bytes], *end = in + raw.width_px * format->bytes;
         in < end; in += format->bytes) {
      out = reversed ? std::reverse_copy(in, in + format->kept_bytes, out)
                     : std::copy_n(in, format->kept_bytes, out);
    }
  }
  return image;
}

Result<EncodedImage> ParseImageFile(std::string bytes) {
  if (!bytes.starts_with("P5")) return IdentifyImage(std::move(bytes));
  std::string_view rest = std::string_view(bytes).substr(2);
  std::array<size_t, 3> numbers{};
  for (size_t& number : numbers) number = ParseCount(TakePgmWord(rest)).value_or(0);
  const auto [width_px, height_px, largest] = numbers;
  if (largest <= UINT8_MAX || std::ranges::max(numbers) > UINT16_MAX)
    return InvalidArgument("its PGM header is damaged, or its pixels do not have 16 bits");
  return ConvertPixels({"mono16", width_px, height_px, 2 * width_px, /*is_big_endian=*/true, rest});
}

}  // namespace revisit::formats
