#include "algorithms/detectors/ndt/coloured_points.h"

#include "algorithms/geometry/clusters.h"
#include "algorithms/layers/surface/surface_layer.h"

namespace revisit::ndt {

namespace {

constexpr float kHalf = 127.5f;
constexpr float kDark = 8;  // Draws dark colours, whose hue is mostly noise, towards grey.

float LumaOf(const Eigen::Vector3f& rgb) {
  return rgb.dot(Eigen::Vector3f(0.299f, 0.587f, 0.114f));
}

}  // namespace

Eigen::Vector3f WithHalfLuma(const Eigen::Vector3f& rgb) { return rgb * kHalf / LumaOf(rgb); }

Eigen::Vector3f AtHalfBrightness(const Eigen::Vector3f& rgb, bool divide) {
  if (divide) return WithHalfLuma(rgb.array() + kDark);
  return rgb.array() + kHalf - LumaOf(rgb);
}

Result<ColouredPoints> LoadColouredPoints(Session& session, const Eigen::Vector3d& origin_m,
                                          const Options& options, Progress& progress) {
  // Thinned about the session's own first scan, so that the choice of points is the same for any
  // origin.
  const Eigen::Vector3d own_origin_m = session.alignment->T_site_sensor.front().translation();
  REVISIT_ASSIGN(const Surface surface, LoadSurface(session, own_origin_m, nullptr, progress));
  ColouredPoints points{.spacing_m = std::max<float>(surface.cell_m, options.subsample_m),
                        .noise = surface.noise};
  const Indices kept = points.spacing_m > surface.cell_m
                           ? OnePerVoxel(surface.points_m, points.spacing_m)
                           : IndicesWhere(surface.points_m.size(), [](uint32_t) { return true; });
  const Eigen::Vector3f shift_m = (own_origin_m - origin_m).cast<float>();
  for (const uint32_t i : kept) {
    points.points_m.push_back(surface.points_m[i] + shift_m);
    points.sigmas_m.push_back(surface.noise.SigmaM(surface.surfels[i].nearest_range_m));
    if (!surface.has_colour || !options.colour) continue;
    const Rgb& rgb = surface.surfels[i].colour;
    points.colours.push_back(rgb == Rgb{}
                                 ? Eigen::Vector3f::Constant(NAN)
                                 : AtHalfBrightness(Eigen::Vector3f(rgb[0], rgb[1], rgb[2]),
                                                    options.brightness == "divide"));
  }
  return points;
}

}  // namespace revisit::ndt
