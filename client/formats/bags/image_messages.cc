// sensor_msgs/Image and CompressedImage.

#include "algorithms/imaging/codec.h"
#include "algorithms/imaging/grey.h"
#include "client/formats/bags/messages.h"
#include "client/formats/cameras/raw_pixels.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

// A compressed Bayer image is the grey picture of its mosaic.
Result<EncodedImage> FromMosaic(const EncodedImage& grey, std::string_view encoding) {
  REVISIT_ASSIGN(const Image<Rgb> mosaic, DecodeColour(grey));
  if (!IsGrey(mosaic)) return grey;
  std::string bytes;
  for (const Rgb& pixel : mosaic.pixels) bytes += static_cast<char>(pixel[0]);
  const size_t width_px = mosaic.width, height_px = mosaic.height;
  return ConvertPixels({encoding, width_px, height_px, width_px, false, bytes});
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
  return CouldBeDepth(encoding.substr(0, encoding.find(';')));
}

Result<EncodedImage> ParseImage(MessageReader message) {
  message.Header();
  RawPixels raw;
  raw.height_px = message.Read<uint32_t>();
  raw.width_px = message.Read<uint32_t>();
  raw.encoding = message.Text();
  raw.is_big_endian = message.Read<uint8_t>() != 0;
  raw.row_bytes = message.Read<uint32_t>();
  raw.bytes = message.Bytes();
  REVISIT_TRY(message.status());
  return ConvertPixels(raw);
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
  const std::string encoding = format.substr(0, format.find(';'));
  if (encoding.starts_with("bayer_") && encoding.ends_with('8'))
    return FromMosaic(*image, encoding);
  return has_preamble && format.starts_with("32fc1") ? FromInverseDepth(*image, ByteReader(data))
                                                     : image;
}

}  // namespace revisit::formats
