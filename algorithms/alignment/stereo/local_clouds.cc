#include "algorithms/alignment/stereo/local_clouds.h"

#include <tbb/parallel_for.h>

#include "algorithms/geometry/rotation.h"
#include "algorithms/geometry/stereo_limits.h"
#include "algorithms/stereo/odometry/odometry.h"

namespace revisit {
namespace {

constexpr size_t kKeyframesPerCloud = 5;
constexpr size_t kMostPointsPerKeyframe = 1500;

// A step's error is a share of its size. Lengths and angles are counted alike, at the usual range.
// The shares are generous, since errors of scale and heading add up and do not average out.
double ErrorShare(stereo::Motion motion) {
  if (motion == stereo::Motion::kGuessed) return 0.5;
  return motion == stereo::Motion::kGiven ? 0.08 : 0.01;
}

}  // namespace

std::vector<LocalCloud> MakeLocalClouds(const SampledSession& keyframes, float voxel_m) {
  const std::vector<Eigen::Isometry3d>& poses = keyframes.T_session_sensor;
  std::vector<LocalCloud> clouds((poses.size() + kKeyframesPerCloud - 1) / kKeyframesPerCloud);
  tbb::parallel_for(size_t{0}, clouds.size(), [&](size_t i) {
    const size_t first = i * kKeyframesPerCloud;
    const size_t end = std::min(first + kKeyframesPerCloud, poses.size());
    LocalCloud& cloud = clouds[i];
    cloud.keyframe = (first + end) / 2;
    for (size_t key = first; key < end; ++key) {
      const Eigen::Isometry3f T_cloud_key =
          (poses[cloud.keyframe].inverse() * poses[key]).cast<float>();
      const std::span samples(keyframes.samples[key]);
      for (const Eigen::Vector3f& point_m :
           samples.first(std::min(samples.size(), kMostPointsPerKeyframe))) {
        cloud.points.push_back({T_cloud_key * point_m,
                                stereo::DepthSigmaM(keyframes.views.SensorOf(key), point_m.z())});
      }
    }
    FitNormals(cloud.points, 1.5f * voxel_m);
  });
  return clouds;
}

std::vector<OdometryStep> StepsOf(const SampledSession& keyframes) {
  const std::vector<Eigen::Isometry3d>& poses = keyframes.T_session_sensor;
  const double range_m = keyframes.views.sampling().typical_range_m;
  std::vector<OdometryStep> steps;
  for (size_t key = 1; key < poses.size(); ++key) {
    const Eigen::Isometry3d step = poses[key - 1].inverse() * poses[key];
    const stereo::Motion motion = keyframes.odometry->keyframes[key].motion;
    const double least_rad = motion == stereo::Motion::kGuessed ? 0.2 : 0.01;
    const double size_rad = least_rad + step.translation().norm() / range_m +
                            0.3 * TurnOfRotation(step.linear()).norm();
    const double sigma_rad = ErrorShare(motion) * size_rad;
    steps.push_back({step, sigma_rad / 2, sigma_rad * range_m});
  }
  return steps;
}

}  // namespace revisit
