#pragma once

#include <Eigen/Geometry>

#include "algorithms/model/change_set.h"

namespace revisit::report {

// How the site is seen from above.
struct TopView {
  // Gives x and y in pixels from the top left, and the height above the floor in metres.
  Eigen::Affine3d view_from_site = Eigen::Affine3d::Identity();
  int width_px = 0;
  int height_px = 0;
  double px_per_m = 1;
  float cut_m = 0;  // What is higher than this is ceiling, or is too rare to set the shades by.

  Eigen::Vector3f Project(const Eigen::Vector3d& point_m) const {
    return (view_from_site * point_m).cast<float>();
  }
};

// Turns the walls square to the picture with the longer side across, and frames the place less
// its stray points, and every change. The view is as tall as the place needs, up to the limit.
TopView FitTopView(const ChangeSet& change_set, int width_px, int max_height_px);

}  // namespace revisit::report
