#include "algorithms/layers/views/noise_model.h"

#include <Eigen/Core>
#include <cmath>

#include "algorithms/geometry/statistics.h"

namespace revisit {

NoiseModel FitNoiseModel(std::span<const RangeError> errors) {
  constexpr int kBands = 8;  // Of range, each with the same number of errors.
  if (errors.size() < 10 * kBands) return {};
  std::vector<RangeError> sorted(errors.begin(), errors.end());
  std::ranges::stable_sort(sorted, {}, &RangeError::range_m);

  Eigen::Array<float, kBands, 1> range_m2;
  Eigen::Array<float, kBands, 1> sigma_m;
  const size_t band_size = sorted.size() / kBands;
  for (int band = 0; band < kBands; ++band) {
    std::vector<float> sizes_m;
    for (const RangeError& one : std::span(sorted).subspan(band * band_size, band_size)) {
      sizes_m.push_back(std::abs(one.error_m));
    }
    range_m2[band] = Square(sorted[band * band_size + band_size / 2].range_m);
    sigma_m[band] = kSigmaPerMedianError * Median(std::move(sizes_m));
  }

  // A line through the bands, with neither term negative.
  const auto centred_m2 = range_m2 - range_m2.mean();
  const float slope = (centred_m2 * sigma_m).sum() / (centred_m2.square().sum() + 1e-6f);
  const float growth = std::clamp(slope, 0.0f, sigma_m.mean() / (range_m2.mean() + 1e-6f));
  return {.base_m = sigma_m.mean() - growth * range_m2.mean(), .growth_per_m = growth};
}

}  // namespace revisit
