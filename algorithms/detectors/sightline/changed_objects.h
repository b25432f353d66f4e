#pragma once

#include <Eigen/Geometry>
#include <vector>

#include "algorithms/detectors/sightline/objects.h"
#include "algorithms/model/change_set.h"

namespace revisit::sightline {

// An object that both sessions saw, in different places.
struct Move {
  Object before;
  Object after;
  Eigen::Isometry3f T_after_before;  // About the comparison's origin.
};

// The objects of a comparison.
struct ChangedObjects {
  std::vector<Object> removed;
  std::vector<Object> added;
  std::vector<Object> recolored;  // On the later session's surface.
  std::vector<Move> moved;

  // Forgets the removed and added objects that were emptied to become part of a move.
  void DropEmptied();
};

std::vector<Change> ToChanges(const ChangedObjects& changed, const Sides& sides);

}  // namespace revisit::sightline
