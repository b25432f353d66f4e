#include "algorithms/site/objects/registration.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <random>

#include "algorithms/geometry/statistics.h"

namespace revisit::objects {
namespace {

constexpr float kFacingCosine = 0.7f;

struct KeypointPair {
  const Sample* from;
  const Sample* to;
};

// Each keypoint with its few likest, since the corners and edges of one object look much alike.
std::vector<KeypointPair> PairKeypoints(const DescribedCloud& from, const DescribedCloud& to) {
  const size_t likest = std::min<size_t>(3, to.keypoints.size());
  std::vector<KeypointPair> pairs;
  std::vector<std::pair<float, size_t>> ranked(to.keypoints.size());
  for (size_t i = 0; i < from.keypoints.size(); ++i) {
    for (size_t j = 0; j < ranked.size(); ++j) {
      ranked[j] = {(from.descriptors[i] - to.descriptors[j]).squaredNorm(), j};
    }
    std::ranges::partial_sort(ranked, ranked.begin() + likest);
    for (size_t k = 0; k < likest; ++k) {
      pairs.push_back({&from.keypoints[i], &to.keypoints[ranked[k].second]});
    }
  }
  return pairs;
}

// The motion between two triangles, if their sides are alike and long enough to fix it.
std::optional<Eigen::Isometry3f> MotionOf(const std::array<KeypointPair, 3>& pairs, float slack_m) {
  Eigen::Matrix3d from_m;
  Eigen::Matrix3d to_m;
  for (int i = 0; i < 3; ++i) {
    const KeypointPair& next = pairs[(i + 1) % 3];
    const float side_m = (pairs[i].from->point_m - next.from->point_m).norm();
    const float other_m = (pairs[i].to->point_m - next.to->point_m).norm();
    if (side_m < slack_m || std::abs(side_m - other_m) > slack_m) return std::nullopt;
    from_m.col(i) = pairs[i].from->point_m.cast<double>();
    to_m.col(i) = pairs[i].to->point_m.cast<double>();
  }
  return Eigen::Isometry3d(Eigen::umeyama(from_m, to_m, /*with_scaling=*/false)).cast<float>();
}

const Sample* NearestFacing(const DescribedCloud& to, const Eigen::Vector3f& point_m,
                            const Eigen::Vector3f& normal, float radius_m) {
  const Sample* nearest = nullptr;
  float nearest_m2 = INFINITY;
  to.index.ForEachWithin(point_m, radius_m, [&](uint32_t i, float distance_m2) {
    if (distance_m2 >= nearest_m2 || to.cloud[i].normal.dot(normal) < kFacingCosine) return;
    nearest = &to.cloud[i];
    nearest_m2 = distance_m2;
  });
  return nearest;
}

}  // namespace

std::optional<Eigen::Isometry3f> AlignByFeatures(const DescribedCloud& from,
                                                 const DescribedCloud& to, float voxel_m) {
  constexpr int kTrials = 4000;
  const std::vector<KeypointPair> pairs = PairKeypoints(from, to);
  if (pairs.size() < 3) return std::nullopt;
  const float slack_m = std::max(2 * voxel_m, 0.05f * from.diameter_m);
  std::mt19937 random(1);
  const auto draw = [&] { return pairs[random() % pairs.size()]; };
  std::optional<Eigen::Isometry3f> best;
  ptrdiff_t most = 2;
  for (int trial = 0; trial < kTrials; ++trial) {
    const std::optional<Eigen::Isometry3f> motion = MotionOf({draw(), draw(), draw()}, slack_m);
    if (!motion) continue;
    const ptrdiff_t agreeing = std::ranges::count_if(pairs, [&](const KeypointPair& pair) {
      return (*motion * pair.from->point_m - pair.to->point_m).squaredNorm() < Square(slack_m) &&
             (motion->linear() * pair.from->normal).dot(pair.to->normal) > kFacingCosine;
    });
    if (agreeing <= most) continue;
    most = agreeing;
    best = motion;
  }
  return best;
}

Eigen::Isometry3f RefineByIcp(const DescribedCloud& from, const DescribedCloud& to,
                              Eigen::Isometry3f T_to_from, float voxel_m) {
  using Vector6 = Eigen::Matrix<float, 6, 1>;
  for (const float reach_voxels : {5.0f, 4.0f, 3.0f, 3.0f, 2.0f, 2.0f, 1.5f, 1.5f}) {
    // A little damping holds the directions that a symmetric object leaves free.
    Eigen::Matrix<float, 6, 6> normal_matrix = 0.3f * Eigen::Matrix<float, 6, 6>::Identity();
    Vector6 gradient = Vector6::Zero();
    for (const Sample& probe : from.probes) {
      const Eigen::Vector3f point_m = T_to_from * probe.point_m;
      const Sample* on =
          NearestFacing(to, point_m, T_to_from.linear() * probe.normal, reach_voxels * voxel_m);
      if (on == nullptr) continue;
      Vector6 row;
      row << point_m.cross(on->normal) / to.diameter_m, on->normal;
      normal_matrix += row * row.transpose();
      gradient += row * on->normal.dot(on->point_m - point_m);
    }
    const Vector6 step = normal_matrix.ldlt().solve(gradient);
    const Eigen::Vector3f turn_rad = step.head<3>() / to.diameter_m;
    T_to_from = Eigen::Translation3f(step.tail<3>()) *
                Eigen::AngleAxisf(turn_rad.norm(), turn_rad.normalized()) * T_to_from;
  }
  return T_to_from;
}

float InlierRatio(const DescribedCloud& from, const DescribedCloud& to,
                  const Eigen::Isometry3f& T_to_from, float voxel_m) {
  const auto lies_on = [&](const Sample& probe) {
    const Eigen::Vector3f point_m = T_to_from * probe.point_m;
    const Sample* on =
        NearestFacing(to, point_m, T_to_from.linear() * probe.normal, 1.5f * voxel_m);
    return on != nullptr && std::abs(on->normal.dot(point_m - on->point_m)) < 0.7f * voxel_m;
  };
  return static_cast<float>(std::ranges::count_if(from.probes, lies_on)) / from.probes.size();
}

}  // namespace revisit::objects
