#include "algorithms/solver/least_squares.h"

#include <ceres/cost_function.h>
#include <ceres/loss_function.h>
#include <ceres/problem.h>
#include <ceres/solver.h>

namespace revisit {
namespace {

class FactorCost : public ceres::CostFunction {
 public:
  explicit FactorCost(const Factor& factor) : factor_(factor) {
    set_num_residuals(factor.error_count);
    for (const ValueBlock& block : factor.blocks) {
      mutable_parameter_block_sizes()->push_back(static_cast<int>(block.size()));
    }
  }

  // No block is held constant, so Ceres asks for all slopes or none.
  bool Evaluate(const double* const* at, double* errors, double** slopes) const override {
    factor_.evaluate(at, errors, slopes);
    return Eigen::VectorXd::Map(errors, factor_.error_count).allFinite();
  }

 private:
  const Factor& factor_;
};

}  // namespace

void Minimise(std::span<const Factor* const> factors, Sparsity sparsity, int most_iterations) {
  ceres::Problem problem;
  for (const Factor* factor : factors) {
    if (factor->error_count == 0) continue;
    std::vector<double*> blocks;
    for (const ValueBlock& block : factor->blocks) blocks.push_back(block.data());
    problem.AddResidualBlock(
        new FactorCost(*factor),
        factor->robust_beyond > 0 ? new ceres::CauchyLoss(factor->robust_beyond) : nullptr, blocks);
  }
  ceres::Solver::Options options;
  options.linear_solver_type =
      sparsity == Sparsity::kChain ? ceres::SPARSE_NORMAL_CHOLESKY : ceres::DENSE_SCHUR;
  options.max_num_iterations = most_iterations;
  options.initial_trust_region_radius = 1e10;  // Starts are good, and the scales differ widely.
  options.function_tolerance = 1e-4;
  options.logging_type = ceres::SILENT;
  ceres::Solver::Summary summary;
  ceres::Solve(options, &problem, &summary);
}

}  // namespace revisit
