#include "algorithms/detectors/sightline/upright_fit.h"

#include <Eigen/Cholesky>

#include "algorithms/geometry/plane_map.h"
#include "algorithms/geometry/statistics.h"

namespace revisit::sightline {

FitTarget::FitTarget(std::vector<Eigen::Vector3f> points_m, float cell_m, const Eigen::Vector3f& up)
    : points_m_(std::move(points_m)), index_(points_m_, 2 * cell_m), cell_m_(cell_m), up_(up) {
  MomentGrid grid(1.3f * cell_m);
  for (const Eigen::Vector3f& point_m : points_m_) grid.Add(point_m, 1);
  const PlaneMap planes(grid);
  for (const Eigen::Vector3f& point_m : points_m_) normals_.push_back(planes.Near(point_m)->normal);
}

Eigen::Isometry3f FitTarget::Refine(std::span<const Eigen::Vector3f> source_m,
                                    Eigen::Isometry3f T_target_source, float reach_m,
                                    int iterations) const {
  // A light pull along the surface, so that faces slide until their edges meet.
  constexpr float kAlongSurface = 0.1f;
  const Eigen::Vector3f source_middle_m = MeanOf(source_m);
  for (int iteration = 0; iteration < iterations; ++iteration) {
    const Eigen::Vector3f pivot_m = T_target_source * source_middle_m;
    Eigen::Matrix4f hessian = 1e-2f * Eigen::Vector4f(Square(cell_m_), 1, 1, 1).asDiagonal();
    Eigen::Vector4f gradient = Eigen::Vector4f::Zero();
    for (const Eigen::Vector3f& source_point_m : source_m) {
      const Eigen::Vector3f point_m = T_target_source * source_point_m;
      const auto nearest = index_.Nearest(point_m, reach_m);
      if (!nearest) continue;
      const Eigen::Vector3f& normal = normals_[nearest->index];
      const Eigen::Matrix3f metric =
          normal * normal.transpose() + kAlongSurface * Eigen::Matrix3f::Identity();
      Eigen::Matrix<float, 3, 4> jacobian;
      jacobian << up_.cross(point_m - pivot_m), Eigen::Matrix3f::Identity();
      const float weight = 1 / Square(1 + Square(2 * nearest->distance_m / reach_m));
      const Eigen::Matrix<float, 4, 3> weighted = weight * jacobian.transpose() * metric;
      hessian += weighted * jacobian;
      gradient += weighted * (point_m - points_m_[nearest->index]);
    }
    const Eigen::Vector4f step = -hessian.llt().solve(gradient);
    T_target_source = Eigen::Translation3f(pivot_m + step.tail<3>()) *
                      Eigen::AngleAxisf(step[0], up_) * Eigen::Translation3f(-pivot_m) *
                      T_target_source;
    reach_m = std::max(2 * cell_m_, 0.7f * reach_m);
  }
  return T_target_source;
}

float FitTarget::Agreement(std::span<const Eigen::Vector3f> source_m,
                           const Eigen::Isometry3f& T_target_source) const {
  float agreement = 0;
  for (const Eigen::Vector3f& source_point_m : source_m) {
    const Eigen::Vector3f point_m = T_target_source * source_point_m;
    if (const auto nearest = index_.Nearest(point_m, 1.3f * cell_m_)) {
      const float off_m = normals_[nearest->index].dot(point_m - points_m_[nearest->index]);
      agreement += 1 / (1 + Square(off_m / (0.6f * cell_m_)));
    }
  }
  return agreement / static_cast<float>(source_m.size());
}

Eigen::Vector3f MeanOf(std::span<const Eigen::Vector3f> points_m) {
  Eigen::Vector3d sum_m = Eigen::Vector3d::Zero();
  for (const Eigen::Vector3f& point_m : points_m) sum_m += point_m.cast<double>();
  return (sum_m / points_m.size()).cast<float>();
}

}  // namespace revisit::sightline
