// sensor_msgs/Image and CompressedImage.
#include <algorithm>

#include "algorithms/imaging/codec.h"
#include "client/formats/bags/messages.h"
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

// compressedDepth keeps floats as 16-bit inverse depths, with the two constants in front.
Result<EncodedImage> FromInverseDepth(const EncodedImage& png, ByteReader preamble) {
  preamble.Take(4);
  const auto scale = preamble.Read<float>();
  const auto offset = preamble.Read<float>();
  REVISIT_ASSIGN(const Image<float> inverse, DecodeDepth(png, 1));
  EncodedImage image{ImageEncoding::kRawDepth32, png.width_px, png.height_px};
  for (const float value : inverse.pixels)
    AppendLittleEndian(value > 0 ? scale / (value - offset) : 0.0f, image.bytes);
  return image;
}

}  // namespace

bool HoldsDepth(MessageReader message, MessageKind kind) {
  message.Header();
  if (kind == MessageKind::kImage) message.Read<uint32_t>();
  if (kind == MessageKind::kImage) message.Read<uint32_t>();
  const std::string_view encoding = message.Text();
  const PixelFormat* format = FindPixelFormat(encoding.substr(0, encoding.find(';')));
  return format != nullptr && format->is_depth();
}

Result<EncodedImage> ParseImage(MessageReader message) {
  message.Header();
  const size_t height = message.Read<uint32_t>();
  const size_t width = message.Read<uint32_t>();
  const std::string_view encoding = message.Text();
  const bool is_big_endian = message.Read<uint8_t>() != 0;
  const size_t row_bytes = message.Read<uint32_t>();
  const std::string_view data = message.Bytes();
  REVISIT_TRY(message.status());
  const PixelFormat* format = FindPixelFormat(encoding);
  if (format == nullptr) {
    return InvalidArgument("the image encoding " + Excerpt(encoding) +
                           " is not read. Choose another topic with --topic");
  }
  if (width == 0 || height == 0 || width * format->bytes > row_bytes ||
      height * row_bytes > data.size()) {
    return InvalidArgument("an image is empty, or claims more pixels than it holds");
  }

  EncodedImage image{format->encoding, static_cast<int>(width), static_cast<int>(height)};
  image.bytes.resize(width * height * format->kept_bytes);
  const bool reversed = format->is_depth() ? is_big_endian : format->is_bgr;
  char* out = image.bytes.data();
  for (size_t y = 0; y < height; ++y) {
    for (const char* in = &data[y * row_bytes], *end = in + width * format->bytes; in < end;
         in += format->bytes) {
      out = reversed ? std::reverse_copy(in, in + format->kept_bytes, out)
                     : std::copy_n(in, format->kept_bytes, out);
    }
  }
  return image;
}

Result<EncodedImage> ParseCompressedImage(MessageReader message) {
  constexpr size_t kDepthPreambleBytes = 12;
  message.Header();
  const std::string format = Lower(message.Text());
  const std::string_view data = message.Bytes();
  REVISIT_TRY(message.status());
  const bool has_preamble = format.find("compresseddepth") != std::string::npos &&
                            data.size() > kDepthPreambleBytes && !data.starts_with("\x89PNG");
  Result<EncodedImage> image =
      IdentifyImage(std::string(data.substr(has_preamble ? kDepthPreambleBytes : 0)));
  REVISIT_TRY(image.status().Within("an image of format " + Excerpt(format)));
  return has_preamble && format.starts_with("32fc1") ? FromInverseDepth(*image, ByteReader(data))
                                                     : image;
}

}  // namespace revisit::formats
