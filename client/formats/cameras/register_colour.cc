#include "client/formats/cameras/register_colour.h"

#include <cmath>

#include "algorithms/imaging/codec.h"

namespace revisit::formats {
namespace {

// Where the colour camera sees one pixel of depth.
struct Sighting {
  size_t depth_pixel;
  Eigen::Array2i colour_px;
  float z_m;
};

std::vector<Sighting> ProjectDepth(const Image<float>& depth_m, const PinholeCamera& camera,
                                   const Lens& lens, const Eigen::Isometry3d& T_colour_depth) {
  constexpr double kFarM = 100;  // For pixels with no reading.
  const double widest = lens.WidestSlope();
  const Eigen::Array2d size_px(lens.camera.width_px, lens.camera.height_px);
  std::vector<Sighting> sightings;
  sightings.reserve(depth_m.pixels.size());
  for (int y = 0; y < depth_m.height; ++y) {
    for (int x = 0; x < depth_m.width; ++x) {
      const Eigen::Vector3d ray((x - camera.cx_px) / camera.fx_px,
                                (y - camera.cy_px) / camera.fy_px, 1);
      const Eigen::Vector3d point_m =
          T_colour_depth * ((depth_m(x, y) > 0 ? depth_m(x, y) : kFarM) * ray);
      if (!(point_m.head<2>().norm() < widest * point_m.z())) continue;
      const Eigen::Array2d pixel = lens.PixelOf(point_m.head<2>().array() / point_m.z()) + 0.5;
      if (!((pixel >= 0).all() && (pixel < size_px).all())) continue;
      sightings.push_back({static_cast<size_t>(y) * depth_m.width + x, pixel.cast<int>(),
                           static_cast<float>(point_m.z())});
    }
  }
  return sightings;
}

// Drops those that lie well behind another in the same cell of the colour image.
void DropHidden(const PinholeCamera& colour, int cell_px, std::vector<Sighting>& sightings) {
  constexpr float kBehind = 1.1f;
  Image<float> nearest_m(colour.width_px / cell_px + 1, colour.height_px / cell_px + 1, INFINITY);
  const auto cell_of = [&](const Sighting& one) -> float& {
    return nearest_m(one.colour_px.x() / cell_px, one.colour_px.y() / cell_px);
  };
  for (const Sighting& one : sightings) cell_of(one) = std::min(cell_of(one), one.z_m);
  std::erase_if(sightings, [&](const Sighting& one) { return one.z_m > kBehind * cell_of(one); });
}

}  // namespace

Result<EncodedImage> RegisterColour(const Sensor& sensor, const DepthFrame& frame,
                                    const Lens& colour_lens,
                                    const Eigen::Isometry3d& T_colour_depth) {
  constexpr double kWidestPx = 1 << 20;
  const PinholeCamera& camera = sensor.camera.value();
  REVISIT_ASSIGN(const Image<float> depth_m, DecodeDepth(frame.depth, sensor.depth_units_per_m));
  // At this width the colour has one pixel for each of depth.
  const double matching_px = std::clamp(
      colour_lens.camera.width_px * camera.fx_px / colour_lens.camera.fx_px, 1.0, kWidestPx);
  REVISIT_ASSIGN(const Image<Rgb> colour,
                 DecodeColour(frame.colour.value(), static_cast<int>(matching_px)));
  const Lens lens = colour_lens.Resized(colour.width, colour.height);
  std::vector<Sighting> sightings = ProjectDepth(depth_m, camera, lens, T_colour_depth);
  if (!T_colour_depth.translation().isZero())
    DropHidden(lens.camera, static_cast<int>(std::ceil(colour.width / matching_px)), sightings);

  EncodedImage registered{ImageEncoding::kRawRgb8, depth_m.width, depth_m.height,
                          std::string(sizeof(Rgb) * depth_m.pixels.size(), '\0')};
  for (const Sighting& one : sightings) {
    std::ranges::copy(colour(one.colour_px.x(), one.colour_px.y()),
                      &registered.bytes[sizeof(Rgb) * one.depth_pixel]);
  }
  return registered;
}

}  // namespace revisit::formats
