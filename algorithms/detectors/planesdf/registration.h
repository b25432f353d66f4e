#pragma once

#include <vector>

#include "algorithms/detectors/planesdf/options.h"
#include "algorithms/detectors/planesdf/plane.h"

namespace revisit::planesdf {

// Two sightings of one plane. Each comparison runs from a source session to a target.
struct PlanePair {
  size_t source = 0;
  size_t target = 0;
  // Undoes the drift: takes a place as the source has it to where the target has it. Both are in
  // the site's frame.
  Eigen::Isometry3d T_target_source = Eigen::Isometry3d::Identity();

  PlanePair Reversed() const { return {target, source, T_target_source.inverse()}; }
};

// Equation 1, with the offset taken where the two planes overlap. A plane that one session saw in
// pieces is in several pairs.
std::vector<PlanePair> RegisterPlanes(const std::vector<Plane>& sources,
                                      const std::vector<Plane>& targets, const Options& options);

}  // namespace revisit::planesdf
