#include "algorithms/detectors/ndt/difference.h"

#include <Eigen/LU>

#include "algorithms/geometry/statistics.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit::ndt {
namespace {

constexpr float kColourNoise = 5;  // In 255ths.
constexpr float kColourNoisePerSaturation =
    0.1f;  // A fitted white balance is least exact far from grey.

// A component with its covariances widened and inverted.
struct Explainer {
  Component component;
  Eigen::Matrix3f shape_information;
  Eigen::Matrix3f colour_information;
};

float SquaredDistance(const Eigen::Vector3f& value, const Gaussian& gaussian,
                      const Eigen::Matrix3f& information) {
  return (value - gaussian.mean).dot(information * (value - gaussian.mean));
}

class Explainers {
 public:
  Explainers(const Model& model, const ColouredPoints& points, const Options& options)
      : cells_(model.voxel_m()), border_m_(options.allow_for_noise ? 2 * points.spacing_m : 0) {
    // Even the paper's Gaussians need some width to have an inverse.
    const float noise_m = options.allow_for_noise
                              ? points.spacing_m / 3 + Median(points.sigmas_m) / 2
                              : points.spacing_m / 20;
    const auto colour_noise = [&](const Gaussian& colour) {
      const float saturation = colour.mean.maxCoeff() - colour.mean.minCoeff();
      return options.allow_for_noise ? kColourNoise + kColourNoisePerSaturation * saturation : 1;
    };
    const auto inverse = [](const Gaussian& gaussian, float noise) -> Eigen::Matrix3f {
      return (gaussian.covariance + Square(noise) * Eigen::Matrix3f::Identity()).inverse();
    };
    for (size_t cell = 0; cell < model.size(); ++cell) {
      for (const Component& component : model.values()[cell]) {
        cells_[model.voxels()[cell]].push_back(
            {component, inverse(component.shape, noise_m),
             component.colour ? inverse(*component.colour, colour_noise(*component.colour))
                              : Eigen::Matrix3f::Zero()});
      }
    }
  }

  // Calls visit(explainer, squared distance) for the Gaussians of the point's cell, and of any that
  // it borders on.
  template <typename Visitor>
  void ForEachAt(const Eigen::Vector3f& point_m, Visitor visit) const {
    cells_.index().ForEachInBox(
        cells_.VoxelAt(point_m.array() - border_m_), cells_.VoxelAt(point_m.array() + border_m_),
        [&](uint32_t cell) {
          for (const Explainer& one : cells_.values()[cell])
            visit(one, SquaredDistance(point_m, one.component.shape, one.shape_information));
        });
  }

 private:
  VoxelGrid<std::vector<Explainer>> cells_;
  float border_m_;
};

// The gains that take the points' colours to the model's over most of the surface.
Eigen::Array3f WhiteBalance(const ColouredPoints& points, const Explainers& explainers) {
  std::array<std::vector<float>, 3> ratios;
  for (size_t i = 0; i < points.colours.size(); i += 1 + points.colours.size() / 5000) {
    if (points.colours[i].hasNaN()) continue;
    explainers.ForEachAt(points.points_m[i], [&](const Explainer& one, float squared) {
      if (squared > 3 || !one.component.colour) return;
      for (int c = 0; c < 3; ++c)
        ratios[c].push_back(one.component.colour->mean[c] / points.colours[i][c]);
    });
  }
  if (ratios[0].empty()) return Eigen::Array3f::Ones();
  return {Median(ratios[0]), Median(ratios[1]), Median(ratios[2])};
}

}  // namespace

Result<std::vector<Difference>> MeasureDifferences(const ColouredPoints& points, const Model& model,
                                                   const Options& options,
                                                   const Progress& progress) {
  const Explainers explainers(model, points, options);
  const bool divide = options.brightness == "divide";
  const Eigen::Array3f gain = divide ? WhiteBalance(points, explainers) : Eigen::Array3f::Ones();
  const auto explained = static_cast<float>(Square(options.threshold_sigmas));
  std::vector<Difference> differences(points.points_m.size());
  REVISIT_TRY(ParallelForEach(differences.size(), progress, [&](size_t i) {
    const bool coloured = !points.colours.empty() && !points.colours[i].hasNaN();
    Eigen::Vector3f colour = coloured ? points.colours[i] : Eigen::Vector3f::Zero();
    if (divide && coloured) colour = WithHalfLuma(colour.array() * gain);
    float nearest_colour = INFINITY;
    explainers.ForEachAt(points.points_m[i], [&](const Explainer& one, float squared) {
      differences[i].spatial = std::min(differences[i].spatial, squared);
      if (!coloured || !one.component.colour || squared > explained) return;
      nearest_colour = std::min(
          nearest_colour, SquaredDistance(colour, *one.component.colour, one.colour_information));
    });
    if (std::isfinite(nearest_colour)) differences[i].colour = nearest_colour;
  }));
  return differences;
}

float DifferenceProbability(float squared_distance, const Options& options) {
  return 1 - std::exp2(-squared_distance / static_cast<float>(Square(options.threshold_sigmas)));
}

}  // namespace revisit::ndt
