#include "algorithms/alignment/features/depth_interpolation.h"

#include <algorithm>

namespace revisit::features {
namespace {

// Enough to reach the rings above and below where a lidar is much denser along its rings.
constexpr size_t kCandidates = 32;
constexpr int kSteps = 20;             // Areas are counted on a grid of this many steps each way.
constexpr float kLeastVariance = 100;  // That of an image's noise, in squared 255ths.

struct StolenArea {
  float samples = 0;
  Eigen::Vector3f colour_sum = Eigen::Vector3f::Zero();
  float colour_squared_sum = 0;
};

Eigen::Vector3f ColourAt(const Image<Rgb>& image, const Eigen::Vector2f& pixel) {
  const Rgb& rgb = image(std::clamp<int>(std::lround(pixel.x()), 0, image.width - 1),
                         std::clamp<int>(std::lround(pixel.y()), 0, image.height - 1));
  return Eigen::Vector3f(rgb[0], rgb[1], rgb[2]);
}

}  // namespace

std::optional<float> InterpolateDepthM(const Image<Rgb>& image,
                                       std::span<const ProjectedPoint> readings,
                                       const Eigen::Vector2f& pixel) {
  const auto from = [](const Eigen::Vector2f& place) {
    return [place](const ProjectedPoint& reading) { return (reading.pixel - place).squaredNorm(); };
  };
  std::vector<ProjectedPoint> near(std::min(kCandidates, readings.size()));
  if (near.size() < 3) return std::nullopt;
  std::ranges::partial_sort_copy(readings, near, {}, from(pixel), from(pixel));
  if (from(pixel)(near.front()) < 1) return near.front().depth_m;

  const float step_px = 0.7f * std::sqrt(from(pixel)(near.back())) / kSteps;
  std::vector<StolenArea> areas(near.size());
  for (int y = -kSteps; y <= kSteps; ++y) {
    for (int x = -kSteps; x <= kSteps; ++x) {
      const Eigen::Vector2f sample = pixel + step_px * Eigen::Vector2f(x, y);
      const auto owner = std::ranges::min_element(near, {}, from(sample));
      if (from(sample)(*owner) <= (sample - pixel).squaredNorm()) continue;
      if (std::max(std::abs(x), std::abs(y)) == kSteps) return std::nullopt;  // The cell is open.
      StolenArea& area = areas[owner - near.begin()];
      area.samples += 1;
      area.colour_sum += ColourAt(image, sample);
      area.colour_squared_sum += ColourAt(image, sample).squaredNorm();
    }
  }

  double weights = 0;
  double weighted_depth_m = 0;
  for (size_t i = 0; i < near.size(); ++i) {
    const StolenArea& area = areas[i];
    if (area.samples == 0) continue;
    const float variance =
        area.colour_squared_sum / area.samples - (area.colour_sum / area.samples).squaredNorm();
    const float difference =
        (ColourAt(image, near[i].pixel) - ColourAt(image, pixel)).squaredNorm();
    const double weight = area.samples * std::exp(-1.0 * difference / (variance + kLeastVariance));
    weights += weight;
    weighted_depth_m += weight * near[i].depth_m;
  }
  if (weights == 0) return std::nullopt;
  return static_cast<float>(weighted_depth_m / weights);
}

}  // namespace revisit::features
