#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "algorithms/solver/least_squares.h"

namespace revisit::stereo {

// What some factors say about the blocks that stay in a window, once others have left it: the
// Schur complement of their Gauss-Newton model at the present values.
class Marginal {
 public:
  // The blocks of the window's states. The first `leaving` of them leave.
  Marginal(std::vector<ValueBlock> states, size_t leaving);

  // A factor of states alone.
  void Add(const Factor& factor);

  // All the factors of one landmark, which leaves too.
  void AddLandmark(std::span<const Factor> sightings);

  Factor Finish();

 private:
  Eigen::Index OffsetOf(const ValueBlock& block) const;
  void Eliminate(Eigen::Index first, Eigen::Index count);

  std::vector<ValueBlock> states_;
  size_t leaving_;
  Eigen::MatrixXd information_;  // Of the states, and then one landmark.
  Eigen::VectorXd gradient_;
};

}  // namespace revisit::stereo
