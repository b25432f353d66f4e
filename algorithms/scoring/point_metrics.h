#pragma once

#include <span>
#include <string>

#include "algorithms/model/change_set.h"
#include "algorithms/scoring/truth.h"

namespace revisit::scoring {

// Of one class of points, whatever objects they were grouped into. Nothing of nothing is 1.
struct PointClassScore {
  double recall = 1;     // The share of true points that have a reported one within the tolerance.
  double precision = 1;  // The share of reported points that have a true one within it.
};

// The metrics of Lin et al. (2022): algorithm 3, and equations 9 and 10.
struct PointMetrics {
  PointClassScore added;
  PointClassScore removed;
};

PointMetrics ScorePoints(const ChangeSet& change_set, const Truth& truth);

std::string Describe(const PointMetrics& metrics);

// The root mean square distance between the positions of two trajectories of one length. With
// `aligned`, after the rigid motion that brings them closest.
double TrajectoryErrorM(std::span<const Eigen::Isometry3d> found,
                        std::span<const Eigen::Isometry3d> truth, bool aligned);

}  // namespace revisit::scoring
