#pragma once

#include <Eigen/Geometry>
#include <span>
#include <vector>

#include "algorithms/geometry/even_sample.h"
#include "algorithms/geometry/point_index.h"

namespace revisit::sightline {

// A small surface that others can be fitted to. Objects are moved upright, so a fit turns about
// `up` only.
class FitTarget {
 public:
  FitTarget(std::vector<Eigen::Vector3f> points_m, float cell_m, const Eigen::Vector3f& up);

  // Improves `T_target_source` by ICP, pairing points that are up to `reach_m` apart at first.
  Eigen::Isometry3f Refine(std::span<const Eigen::Vector3f> source_m,
                           Eigen::Isometry3f T_target_source, float reach_m, int iterations) const;

  // The share of the source that lies on this surface. A point counts less the further off it is.
  float Agreement(std::span<const Eigen::Vector3f> source_m,
                  const Eigen::Isometry3f& T_target_source) const;

 private:
  std::vector<Eigen::Vector3f> points_m_;
  std::vector<Eigen::Vector3f> normals_;
  PointIndex index_;
  float cell_m_;
  Eigen::Vector3f up_;
};

Eigen::Vector3f MeanOf(std::span<const Eigen::Vector3f> points_m);

}  // namespace revisit::sightline
