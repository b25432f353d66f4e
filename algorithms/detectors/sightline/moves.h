#pragma once

#include <Eigen/Geometry>
#include <vector>

#include "algorithms/detectors/sightline/objects.h"

namespace revisit::sightline {

// An object that both visits saw, in different places.
struct Move {
  Object before;
  Object after;
  Eigen::Isometry3f T_after_before;  // About the comparison's origin.
};

// The objects of a comparison.
struct Findings {
  std::vector<Object> removed;
  std::vector<Object> added;
  std::vector<Move> moved;
};

// Makes one move of each removed and added object that have the same shape and colour, where
// neither looks as much like another.
Status PairMoves(const Side& before, const Side& after, Findings& findings, Progress& progress);

}  // namespace revisit::sightline
