#include "client/formats/cameras/undistortion.h"

#include <fmt/format.h>

#include <cmath>

#include "algorithms/imaging/codec.h"
#include "algorithms/imaging/grey.h"
#include "client/formats/points/scalar.h"

namespace revisit::formats {
namespace {

Eigen::Array3f Blended(const Image<Rgb>& image, const Eigen::Array2f& at_px) {
  const Eigen::Array2i low = at_px.floor().cast<int>();
  const Eigen::Array2f share = at_px - low.cast<float>();
  const auto pixel = [&](int right, int down) -> Eigen::Array3f {
    const Rgb& colour = image(std::clamp(low.x() + right, 0, image.width - 1),
                              std::clamp(low.y() + down, 0, image.height - 1));
    return Eigen::Array<uint8_t, 3, 1>::Map(colour.data()).cast<float>();
  };
  return (1 - share.y()) * ((1 - share.x()) * pixel(0, 0) + share.x() * pixel(1, 0)) +
         share.y() * ((1 - share.x()) * pixel(0, 1) + share.x() * pixel(1, 1));
}

}  // namespace

PinholeCamera WithoutDistortion(const Lens& lens) {
  PinholeCamera camera = lens.camera;
  camera.distortion = {};
  return camera;
}

PinholeCamera WideEnoughFor(const Lens& lens) {
  constexpr double kWidestSlope = 1.9;
  constexpr int kSteps = 16;
  if (!lens.Distorts()) return lens.camera;
  const Eigen::Array2d size_px(lens.camera.width_px, lens.camera.height_px);
  const Eigen::Array2d center_px(lens.camera.cx_px, lens.camera.cy_px);
  const double widest = lens.WidestSlope();
  Eigen::AlignedBox2d slopes;
  for (int i = 0; i <= kSteps; ++i) {
    for (int j = 0; j <= kSteps; ++j) {
      const Eigen::Array2d pixel = Eigen::Array2d(i, j) / kSteps * (size_px - 1);
      const Eigen::Array2d slope =
          lens.SlopeOf(pixel).value_or(widest * (pixel - center_px).matrix().normalized().array());
      slopes.extend(slope.min(kWidestSlope).max(-kWidestSlope).matrix());
    }
  }
  const Eigen::Array2d focal_px = Eigen::Array2d(lens.camera.fx_px, lens.camera.fy_px)
                                      .min((2 * size_px - 2).max(1) / slopes.sizes().array());
  const Eigen::Array2i side_px = (slopes.sizes().array() * focal_px).ceil().cast<int>() + 1;
  const Eigen::Array2d origin_px = -slopes.min().array() * focal_px;
  return {side_px.x(), side_px.y(), focal_px.x(), focal_px.y(), origin_px.x(), origin_px.y()};
}

Undistortion::Undistortion(const Lens& lens, const PinholeCamera& pinhole)
    : from_(lens.camera), to_(pinhole) {
  const double widest = lens.WidestSlope();
  const Eigen::Array2f end_px(from_.width_px - 0.5, from_.height_px - 0.5);
  for (int y = 0; y < to_.height_px; ++y) {
    for (int x = 0; x < to_.width_px; ++x) {
      const Eigen::Array2d slope((x - to_.cx_px) / to_.fx_px, (y - to_.cy_px) / to_.fy_px);
      const Eigen::Array2f pixel = lens.PixelOf(slope).cast<float>();
      const bool is_seen =
          slope.matrix().norm() <= widest && (pixel > -0.5f).all() && (pixel < end_px).all();
      sources_px_.push_back(is_seen ? std::optional(pixel) : std::nullopt);
    }
  }
}

Status Undistortion::CheckSize(const EncodedImage& image) const {
  if (image.width_px == from_.width_px && image.height_px == from_.height_px) return {};
  return InvalidArgument(fmt::format("an image is {}x{}, and the first is {}x{}", image.width_px,
                                     image.height_px, from_.width_px, from_.height_px));
}

Result<EncodedImage> Undistortion::OfDepth(const EncodedImage& depth, double units_per_m) const {
  REVISIT_TRY(CheckSize(depth));
  REVISIT_ASSIGN(const Image<float> depth_m, DecodeDepth(depth, units_per_m));
  const bool is_float = depth.encoding == ImageEncoding::kRawDepth32;
  EncodedImage straight{is_float ? depth.encoding : ImageEncoding::kRawDepth16, to_.width_px,
                        to_.height_px};
  for (const auto& source_px : sources_px_) {
    const float z_m = source_px ? depth_m(static_cast<int>(std::lround(source_px->x())),
                                          static_cast<int>(std::lround(source_px->y())))
                                : 0;
    is_float
        ? AppendLittleEndian(z_m, straight.bytes)
        : AppendLittleEndian(static_cast<uint16_t>(std::lround(z_m * units_per_m)), straight.bytes);
  }
  return straight;
}

Result<EncodedImage> Undistortion::OfPicture(const EncodedImage& picture) const {
  REVISIT_TRY(CheckSize(picture));
  REVISIT_ASSIGN(const Image<Rgb> image, DecodeColour(picture));
  const int channels = IsGrey(image) ? 1 : 3;
  EncodedImage straight{channels == 1 ? ImageEncoding::kRawGrey8 : ImageEncoding::kRawRgb8,
                        to_.width_px, to_.height_px};
  for (const auto& source_px : sources_px_) {
    const Eigen::Array3f colour = source_px ? Blended(image, *source_px) : Eigen::Array3f(0, 0, 0);
    for (int i = 0; i < channels; ++i) straight.bytes += static_cast<char>(std::lround(colour[i]));
  }
  return straight;
}

}  // namespace revisit::formats
