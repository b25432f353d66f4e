#pragma once

#include <vector>

#include "algorithms/detectors/ndt/model.h"

namespace revisit::ndt {

// How far a point is from a model, as squared Mahalanobis distances: the exponents of equations 6
// and 7.
struct Difference {
  float spatial = INFINITY;  // To the nearest Gaussian. Infinite if its cell has none.
  float colour =
      0;  // To the nearest in colour of those that explain its place. 0 if there is none.
};

// The points are about the model's origin.
Result<std::vector<Difference>> MeasureDifferences(const ColouredPoints& points, const Model& model,
                                                   const Options& options,
                                                   const Progress& progress);

// One minus the similarity that equations 6 and 7 give. The paper leaves their scale free; here a
// point at the threshold has a probability of a half.
float DifferenceProbability(float squared_distance, const Options& options);

}  // namespace revisit::ndt
