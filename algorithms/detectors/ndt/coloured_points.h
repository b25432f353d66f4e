#pragma once

#include <Eigen/Core>
#include <vector>

#include "algorithms/detectors/ndt/options.h"
#include "algorithms/layers/views/noise_model.h"
#include "algorithms/pipeline/progress.h"
#include "algorithms/pipeline/session.h"

namespace revisit::ndt {

// A session's thinned points: what its model is built from, and what the other model judges.
struct ColouredPoints {
  float spacing_m = 0;
  NoiseModel noise;
  std::vector<Eigen::Vector3f> points_m;  // About the origin that was asked for.
  std::vector<float> sigmas_m;
  // RGB from 0 to 255 at half brightness. Not a number where it is unknown; empty if all are.
  std::vector<Eigen::Vector3f> colours;
};

Result<ColouredPoints> LoadColouredPoints(Session& session, const Eigen::Vector3d& origin_m,
                                          const Options& options, Progress& progress);

// The paper's way sets Y in YUV to a half, which subtracts the same from each channel. That leaves
// a dimly lit red less red than a bright one; dividing by Y does not.
Eigen::Vector3f AtHalfBrightness(const Eigen::Vector3f& rgb, bool divide);

// The colour scaled so that its Y is a half.
Eigen::Vector3f WithHalfLuma(const Eigen::Vector3f& rgb);

}  // namespace revisit::ndt
