#include <Eigen/Cholesky>
#include <algorithm>
#include <array>

#include "algorithms/solver/least_squares.h"

namespace revisit {
namespace {

using RowMajorMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

}  // namespace

Factor NumericFactor(std::vector<ValueBlock> blocks, int error_count,
                     std::function<void(const double* const* at, double* errors)> evaluate) {
  constexpr double kStep = 1e-5;
  const auto with_slopes = [blocks, error_count, evaluate = std::move(evaluate)](
                               const double* const* at, double* errors, double** slopes) {
    evaluate(at, errors);
    if (slopes == nullptr) return;
    std::vector<double> above(error_count);
    std::vector<double> below(error_count);
    for (size_t block = 0; block < blocks.size(); ++block) {
      const size_t size = blocks[block].size();
      std::array<double, 16> nudged{};
      std::copy_n(at[block], size, nudged.begin());
      std::vector<const double*> near(at, at + blocks.size());
      near[block] = nudged.data();
      for (size_t i = 0; i < size; ++i) {
        nudged[i] = at[block][i] + kStep;
        evaluate(near.data(), above.data());
        nudged[i] = at[block][i] - kStep;
        evaluate(near.data(), below.data());
        nudged[i] = at[block][i];
        for (int row = 0; row < error_count; ++row) {
          slopes[block][row * size + i] = (above[row] - below[row]) / (2 * kStep);
        }
      }
    }
  };
  return {std::move(blocks), error_count, with_slopes};
}

Factor LinearFactor(std::vector<ValueBlock> blocks, Eigen::MatrixXd slope, Eigen::VectorXd errors) {
  const auto error_count = static_cast<int>(errors.size());
  std::vector<Eigen::VectorXd> starts;
  for (const ValueBlock& block : blocks) {
    starts.emplace_back(Eigen::VectorXd::Map(block.data(), std::ssize(block)));
  }
  const auto evaluate = [starts, slope = std::move(slope), at_start = std::move(errors)](
                            const double* const* at, double* found, double** slopes) {
    auto sum = Eigen::VectorXd::Map(found, at_start.size());
    sum = at_start;
    Eigen::Index column = 0;
    for (size_t block = 0; block < starts.size(); ++block) {
      const Eigen::Index size = starts[block].size();
      const auto part = slope.middleCols(column, size);
      sum += part.lazyProduct(Eigen::VectorXd::Map(at[block], size) - starts[block]);
      if (slopes != nullptr) RowMajorMatrix::Map(slopes[block], slope.rows(), size) = part;
      column += size;
    }
  };
  return {std::move(blocks), error_count, evaluate};
}

Factor StepFactor(PoseBlock& from, PoseBlock& to, const Eigen::Isometry3d& T_from_to,
                  double sigma_rad, double sigma_m) {
  return NumericFactor({ValuesOf(from.values), ValuesOf(to.values)}, 6,
                       [=, &from, &to](const double* const* at, double* errors) {
                         const Eigen::Isometry3d miss =
                             (from.At(at[0]) * T_from_to).inverse() * to.At(at[1]);
                         Eigen::Vector3d::Map(errors) = TurnOfRotation(miss.linear()) / sigma_rad;
                         Eigen::Vector3d::Map(errors + 3) = miss.translation() / sigma_m;
                       });
}

// Cholesky's method with the largest pivot first, which stops where only rounding is left.
SquareRoot::SquareRoot(const Eigen::MatrixXd& information, const Eigen::VectorXd& gradient)
    : slope(information.rows(), information.cols()), errors(information.rows()) {
  Eigen::MatrixXd left = information;
  Eigen::VectorXd pull = gradient;
  const double least = 1e-14 * information.diagonal().maxCoeff() + 1e-9;
  Eigen::Index rank = 0;
  for (Eigen::Index pivot = 0; rank < left.rows() && left.diagonal().maxCoeff(&pivot) > least;
       ++rank) {
    const double root = std::sqrt(left(pivot, pivot));
    const Eigen::VectorXd row = left.col(pivot) / root;
    slope.row(rank) = row;
    errors[rank] = pull[pivot] / root;
    left.noalias() -= row * row.transpose();
    pull -= errors[rank] * row;
  }
  slope.conservativeResize(rank, Eigen::NoChange);
  errors.conservativeResize(rank);
}

}  // namespace revisit
