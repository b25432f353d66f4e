#pragma once

#include <Eigen/Geometry>
#include <functional>
#include <span>
#include <vector>

#include "algorithms/geometry/rotation.h"

// Sparse least squares over blocks of plain numbers. Only the solver's own file includes Ceres.
namespace revisit {

using ValueBlock = std::span<double>;

template <int kSize>
ValueBlock ValuesOf(Eigen::Matrix<double, kSize, 1>& values) {
  return {values.data(), kSize};
}

// One term of a cost: some errors, in standard deviations, as a function of some blocks.
struct Factor {
  std::vector<ValueBlock> blocks;
  int error_count = 0;
  // `at` has the values of each block. `slopes` is null, or has room for a row-major matrix each.
  std::function<void(const double* const* at, double* errors, double** slopes)> evaluate;
  double robust_beyond = 0;  // If not 0, the scale of Cauchy's loss.
};

// With slopes from central differences. Blocks hold metres and radians, and at most 16 values.
Factor NumericFactor(std::vector<ValueBlock> blocks, int error_count,
                     std::function<void(const double* const* at, double* errors)> evaluate);

// `errors` at the values that the blocks have now, and `slope` times any change from those.
Factor LinearFactor(std::vector<ValueBlock> blocks, Eigen::MatrixXd slope, Eigen::VectorXd errors);

// A measurement of the motion between two poses.
Factor StepFactor(PoseBlock& from, PoseBlock& to, const Eigen::Isometry3d& T_from_to,
                  double sigma_rad, double sigma_m);

// A matrix whose transpose times itself is `information`, with a row for each direction that it
// holds, and the errors at which that matrix gives `gradient`.
struct SquareRoot {
  SquareRoot(const Eigen::MatrixXd& information, const Eigen::VectorXd& gradient);

  Eigen::MatrixXd slope;
  Eigen::VectorXd errors;
};

enum class Sparsity { kPosesAndLandmarks, kChain };

// Moves the blocks towards the least cost, on one thread and always in the same way.
void Minimise(std::span<const Factor* const> factors, Sparsity sparsity, int most_iterations);

}  // namespace revisit
