#pragma once

#include <Eigen/Core>
#include <string>
#include <vector>

#include "algorithms/model/change_set.h"

namespace revisit::scoring {

// The surface of a changed object that one session saw, in the site's frame.
struct TrueSurface {
  std::vector<Eigen::Vector3d> points_m;
  // Whether the two sessions saw enough to tell. If not, a detector may report it or leave it.
  bool required = false;
};

struct TrueChange {
  ChangeKind kind = ChangeKind::kAdded;
  std::string name;
  TrueSurface before;  // If removed or moved.
  TrueSurface after;   // For every other kind too.
};

struct Ball {
  Eigen::Vector3d center_m = Eigen::Vector3d::Zero();
  double radius_m = 0;
};

// What really changed between two sessions.
struct Truth {
  std::vector<TrueChange> changes;
  double tolerance_m = 0.03;  // A reported point this near a true one lies on it.
  double cell_m = 0.01;       // Points are thinned to this, so that counts measure area.
  bool judges_colour = true;  // If not, reports of recolouring are ignored.
  std::vector<Ball> unsure;   // Reported points in here are ignored.
};

// Points fall on three sides: kAdded, kRemoved and kRecolored. A move is on the first two.
inline bool IsOnSide(ChangeKind kind, ChangeKind side) {
  return kind == side || (kind == ChangeKind::kMoved && side != ChangeKind::kRecolored);
}

// The first point in each cube of this size.
std::vector<Eigen::Vector3d> Thin(const std::vector<Eigen::Vector3d>& points_m, double cell_m);

}  // namespace revisit::scoring
