#include "algorithms/stereo/odometry/landmark.h"

#include "algorithms/geometry/rotation.h"

namespace revisit::stereo {

Landmark::Landmark(const Rig& rig, const Eigen::Isometry3d& T_world_rig, const Sighting& first)
    : T_world_viewpoint(T_world_rig), values(rig.camera.RayOf(first.pixel.cast<double>())) {
  values.z() = first.disparity_px.value_or(0) / rig.disparity_at_1m_px();
}

Reprojection Reproject(const Rig& rig, const Eigen::Isometry3d& T_world_rig,
                       const Landmark& landmark, const double* at, const Sighting& sighting) {
  // Tracking slides as a patch changes its shape. A stereo match starts afresh each time.
  constexpr double kTrackSigmaPx = 0.5;
  constexpr double kMatchSigmaPx = 0.25;
  const Eigen::Vector3d ray = landmark.RayFrom(T_world_rig, at);
  if (!(ray.z() > 1e-3))
    return {{1e3, 0, 0}, Eigen::Matrix<double, 3, 6>::Zero(), Eigen::Matrix3d::Zero()};

  const double across = rig.camera.focal_px / ray.z() / kTrackSigmaPx;
  const double per_inverse_depth =
      sighting.disparity_px ? rig.disparity_at_1m_px() / ray.z() / kMatchSigmaPx : 0;
  Reprojection found;
  found.error << (rig.camera.PixelOf(ray) - sighting.pixel.cast<double>()) / kTrackSigmaPx,
      per_inverse_depth * at[2] - sighting.disparity_px.value_or(0) / kMatchSigmaPx;

  Eigen::Matrix3d by_ray = Eigen::Vector3d(across, across, 0).asDiagonal();
  by_ray.col(2) =
      Eigen::Vector3d(across * ray.x(), across * ray.y(), per_inverse_depth * at[2]) / -ray.z();
  const Eigen::Matrix3d by_world = by_ray * T_world_rig.linear().transpose();
  found.by_pose << by_ray * CrossMatrix(ray), -at[2] * by_world;
  Eigen::Matrix3d spans = landmark.T_world_viewpoint.linear();
  spans.col(2) = landmark.T_world_viewpoint.translation() - T_world_rig.translation();
  found.by_landmark = by_world * spans;
  found.by_landmark(2, 2) += per_inverse_depth;
  return found;
}

}  // namespace revisit::stereo
