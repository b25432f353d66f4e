#include "algorithms/stereo/odometry/marginal.h"

#include "algorithms/geometry/statistics.h"

namespace revisit::stereo {
namespace {

constexpr Eigen::Index kLandmarkSize = 3;

}  // namespace

Marginal::Marginal(std::vector<ValueBlock> states, size_t leaving)
    : states_(std::move(states)), leaving_(leaving) {
  const Eigen::Index size = OffsetOf({}) + kLandmarkSize;
  information_.setZero(size, size);
  gradient_.setZero(size);
}

// What is no state is the landmark.
Eigen::Index Marginal::OffsetOf(const ValueBlock& block) const {
  Eigen::Index offset = 0;
  for (const ValueBlock& state : states_) {
    if (state.data() == block.data()) break;
    offset += std::ssize(state);
  }
  return offset;
}

void Marginal::Add(const Factor& factor) {
  using Slope = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  std::vector<Slope> slopes;
  std::vector<double*> slope_data;
  std::vector<const double*> at;
  slopes.reserve(factor.blocks.size());
  for (const ValueBlock& block : factor.blocks) {
    slope_data.push_back(slopes.emplace_back(factor.error_count, block.size()).data());
    at.push_back(block.data());
  }
  Eigen::VectorXd errors(factor.error_count);
  factor.evaluate(at.data(), errors.data(), slope_data.data());
  const double weight =
      factor.robust_beyond > 0 ? 1 / (1 + errors.squaredNorm() / Square(factor.robust_beyond)) : 1;
  for (size_t a = 0; a < slopes.size(); ++a) {
    const Eigen::Index row = OffsetOf(factor.blocks[a]);
    gradient_.segment(row, slopes[a].cols()) += weight * slopes[a].transpose().lazyProduct(errors);
    for (size_t b = 0; b < slopes.size(); ++b) {
      information_.block(row, OffsetOf(factor.blocks[b]), slopes[a].cols(), slopes[b].cols()) +=
          weight * slopes[a].transpose().lazyProduct(slopes[b]);
    }
  }
}

void Marginal::AddLandmark(std::span<const Factor> sightings) {
  for (const Factor& sighting : sightings) Add(sighting);
  Eliminate(gradient_.size() - kLandmarkSize, kLandmarkSize);
}

void Marginal::Eliminate(Eigen::Index first, Eigen::Index count) {
  constexpr double kNoInformation = 1e-6;
  for (Eigen::Index i = first; i < first + count; ++i) {
    const Eigen::VectorXd column = information_.col(i);
    if (column[i] > kNoInformation) {
      gradient_ -= gradient_[i] / column[i] * column;
      information_.noalias() -= column / column[i] * column.transpose();
    }
    information_.row(i).setZero();
    information_.col(i).setZero();
    gradient_[i] = 0;
  }
}

Factor Marginal::Finish() {
  Eliminate(0, OffsetOf(states_[leaving_]));
  std::vector<ValueBlock> held;
  std::vector<Eigen::Index> values;
  for (const ValueBlock& state : states_) {
    const Eigen::Index offset = OffsetOf(state);
    if (information_.diagonal().segment(offset, std::ssize(state)).isZero(0)) continue;
    held.push_back(state);
    for (Eigen::Index i = 0; i < std::ssize(state); ++i) values.push_back(offset + i);
  }
  if (held.empty()) return LinearFactor({}, {}, {});
  SquareRoot root(information_(values, values), gradient_(values));
  return LinearFactor(std::move(held), std::move(root.slope), std::move(root.errors));
}

}  // namespace revisit::stereo
