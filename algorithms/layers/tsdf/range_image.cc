#include "algorithms/layers/tsdf/range_image.h"

#include <algorithm>
#include <numbers>

#include "algorithms/layers/views/sweep_view.h"

namespace revisit::tsdf {
namespace {

int32_t Packed(const Rgb& colour) { return colour[0] | colour[1] << 8 | colour[2] << 16; }

// Gives each empty pixel the nearer of the readings `stride` pixels before and after it.
void FillFromNeighbours(RangeImage& image, size_t stride) {
  const std::vector<float> given_m = image.range_m.pixels;
  for (size_t i = stride; i + stride < given_m.size(); ++i) {
    if (given_m[i] > 0) continue;
    const float before_m = given_m[i - stride];
    const float after_m = given_m[i + stride];
    const size_t from =
        after_m == 0 || (before_m > 0 && before_m < after_m) ? i - stride : i + stride;
    image.range_m.pixels[i] = given_m[from];
    if (!image.colour.pixels.empty()) image.colour.pixels[i] = image.colour.pixels[from];
  }
}

}  // namespace

Eigen::Array2f RangeImage::PixelOf(const Eigen::Vector3f& point_m) const {
  const Eigen::Array2f coordinates =
      spherical ? Eigen::Array2f(AzimuthTurns(point_m), point_m.z() / point_m.norm())
                : Eigen::Array2f(point_m.head<2>() / point_m.z());
  return scale_px * coordinates + offset_px;
}

RangeImage ImageOfFrame(const PinholeCamera& camera, Image<float> depth_m,
                        const Image<Rgb>& colour) {
  RangeImage image{.scale_px = Eigen::Array2d(camera.fx_px, camera.fy_px).cast<float>(),
                   .offset_px = Eigen::Array2d(camera.cx_px, camera.cy_px).cast<float>() + 0.5f,
                   .range_m = std::move(depth_m)};
  if (colour.pixels.empty()) return image;
  const int width = image.range_m.width;
  const int height = image.range_m.height;
  const auto scaled = [](int64_t pixel, int64_t from, int64_t to) {
    return static_cast<int>((2 * pixel + 1) * to / (2 * from));
  };
  std::vector<int> columns(width);
  for (int x = 0; x < width; ++x) columns[x] = scaled(x, width, colour.width);
  image.colour = Image<int32_t>(width, height);
  for (int y = 0; y < height; ++y) {
    const Rgb* const from = &colour(0, scaled(y, height, colour.height));
    int32_t* const to = &image.colour(0, y);
    for (int x = 0; x < width; ++x) to[x] = Packed(from[columns[x]]);
  }
  return image;
}

RangeImage ImageOfSweep(const PointCloud& cloud, float pixel_rad) {
  const int columns = static_cast<int>(2 * std::numbers::pi_v<float> / pixel_rad);
  RangeImage image{.spherical = true, .scale_px = {columns, 1 / pixel_rad}, .offset_px = {0, 0}};
  std::vector<Eigen::Array2i> pixels;
  pixels.reserve(cloud.points_m.size());
  int lowest = 0;
  int highest = 0;
  for (const Eigen::Vector3f& point_m : cloud.points_m) {
    const int row = pixels.emplace_back(image.PixelOf(point_m).floor().cast<int>()).y();
    lowest = std::min(lowest, row - 2);
    highest = std::max(highest, row + 2);
  }
  image.offset_px.y() = static_cast<float>(-lowest);
  image.range_m = Image<float>(columns, highest - lowest + 1);
  if (!cloud.colours.empty()) image.colour = Image<int32_t>(columns, image.range_m.height);
  for (size_t i = 0; i < pixels.size(); ++i) {
    const int x = std::clamp(pixels[i].x(), 0, columns - 1);
    const int y = pixels[i].y() - lowest;
    const float range_m = cloud.points_m[i].norm();
    if (image.range_m(x, y) > 0 && image.range_m(x, y) <= range_m) continue;
    image.range_m(x, y) = range_m;
    if (!cloud.colours.empty()) image.colour(x, y) = Packed(cloud.colours[i]);
  }
  FillFromNeighbours(image, 1);
  FillFromNeighbours(image, columns);
  return image;
}

}  // namespace revisit::tsdf
