#include "algorithms/imaging/codec.h"

#include <random>

#include "tests/support/matchers.h"

namespace revisit {
namespace {

Image<uint16_t> NoisyDepth() {
  std::mt19937 random(1);
  Image<uint16_t> depth(37, 21);
  for (uint16_t& pixel : depth.pixels) pixel = 1 + random() % 60000;
  depth(3, 4) = 65535;
  return depth;
}

TEST(CodecTest, DepthSurvivesPngAndIsScaledToMetres) {
  const Image<uint16_t> units = NoisyDepth();

  const auto depth = DecodeDepth(*IdentifyImage(EncodePng(units).bytes), 5000);

  ASSERT_OK(depth);
  for (size_t i = 0; i < units.pixels.size(); ++i) {
    EXPECT_NEAR(depth->pixels[i], units.pixels[i] == 65535 ? 0 : units.pixels[i] / 5000.0, 1e-5);
  }
}

TEST(CodecTest, JpegDecodesSmallerWhenAsked) {
  const auto colour = DecodeColour(EncodeJpeg(Image<Rgb>(64, 48, {200, 40, 90})), 16);

  ASSERT_OK(colour);
  EXPECT_EQ(colour->width, 16);
  EXPECT_EQ(colour->height, 12);
  EXPECT_NEAR((*colour)(8, 6)[0], 200, 3);
  EXPECT_NEAR((*colour)(8, 6)[2], 90, 3);
}

TEST(CodecTest, RefusesDamagedAndMislabelledImages) {
  const auto refused = [](const char* text) {
    return FailsWith(StatusCode::kInvalidArgument, text);
  };
  EncodedImage cut = EncodePng(NoisyDepth());
  cut.bytes.resize(cut.bytes.size() / 2);
  EncodedImage wider = EncodePng(NoisyDepth());
  wider.width_px += 1;

  EXPECT_THAT(DecodeDepth(cut, 1000), refused("damaged"));
  EXPECT_THAT(ValidateImage(wider), refused("37x21, not the stated 38x21"));
  EXPECT_THAT(DecodeDepth(EncodePng(Image<Rgb>(4, 4)), 1000), refused("16-bit grey"));
  EXPECT_THAT(ValidateImage({ImageEncoding::kRawDepth16, 2, 2, "abc"}), refused("8 bytes, not 3"));
  EXPECT_THAT(IdentifyImage("GIF89a"), refused("not a PNG or JPEG"));
}

}  // namespace
}  // namespace revisit
