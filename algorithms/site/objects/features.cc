#include "algorithms/site/objects/features.h"

#include <tbb/parallel_for.h>

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <numbers>

#include "algorithms/geometry/plane_map.h"
#include "algorithms/geometry/point_index.h"

namespace revisit::objects {
namespace {

constexpr int kAngleBins = Fpfh::RowsAtCompileTime / 3;

// The least eigenvalue of the scatter round a point, or 0 if its axes are ambiguous.
float Saliency(const Cloud& cloud, const PointIndex& index, const Eigen::Vector3f& point_m,
               float radius_m) {
  constexpr float kDistinctRatio = 0.975f;
  constexpr int kLeastNeighbours = 5;
  Moments near;
  index.ForEachWithin(point_m, radius_m,
                      [&](uint32_t j, float) { near.Add(cloud[j].point_m - point_m, 1); });
  if (near.weight < kLeastNeighbours) return 0;
  const Eigen::Vector3f spread = Eigen::SelfAdjointEigenSolver<Eigen::Matrix3f>()
                                     .computeDirect(near.Covariance())
                                     .eigenvalues();
  const bool distinct =
      spread[1] < kDistinctRatio * spread[2] && spread[0] < kDistinctRatio * spread[1];
  return distinct && spread[0] > 0.01f * spread[2] ? spread[0] : 0;
}

// Counts the angles of the Darboux frame between two samples.
void CountPair(const Sample& a, const Sample& b, Fpfh& histogram) {
  Eigen::Vector3f line = (b.point_m - a.point_m).normalized();
  const bool from_a = std::abs(a.normal.dot(line)) >= std::abs(b.normal.dot(line));
  if (!from_a) line = -line;
  const Eigen::Vector3f& u = (from_a ? a : b).normal;
  const Eigen::Vector3f& target = (from_a ? b : a).normal;
  const Eigen::Vector3f v = line.cross(u).normalized();
  const float angles[] = {
      v.dot(target), u.dot(line),
      std::atan2(u.cross(v).dot(target), u.dot(target)) / std::numbers::pi_v<float>};
  for (int i = 0; i < 3; ++i) {
    const auto bin = static_cast<int>((angles[i] + 1) / 2 * kAngleBins);
    ++histogram[i * kAngleBins + std::clamp(bin, 0, kAngleBins - 1)];
  }
}

Fpfh Normalised(const Fpfh& histogram) {
  return histogram * (3 / std::max(histogram.sum(), 1e-9f));
}

}  // namespace

Indices FindKeypoints(const Cloud& cloud, float radius_m) {
  const PointIndex index(PointsOf(cloud), radius_m);
  std::vector<float> saliency(cloud.size());
  tbb::parallel_for(size_t{0}, cloud.size(), [&](size_t i) {
    saliency[i] = Saliency(cloud, index, cloud[i].point_m, radius_m);
  });
  return IndicesWhere(cloud.size(), [&](uint32_t i) {
    bool peak = saliency[i] > 0;
    if (peak) {
      index.ForEachWithin(cloud[i].point_m, radius_m / 2,
                          [&](uint32_t j, float) { peak &= saliency[j] <= saliency[i]; });
    }
    return peak;
  });
}

std::vector<Fpfh> DescribeKeypoints(const Cloud& cloud, const Indices& keypoints, float radius_m) {
  const PointIndex index(PointsOf(cloud), radius_m);
  std::vector<Fpfh> simple(cloud.size(), Fpfh::Zero());
  tbb::parallel_for(size_t{0}, cloud.size(), [&](size_t i) {
    index.ForEachWithin(cloud[i].point_m, radius_m, [&](uint32_t j, float distance_m2) {
      if (distance_m2 > 0) CountPair(cloud[i], cloud[j], simple[i]);
    });
    simple[i] = Normalised(simple[i]);
  });
  std::vector<Fpfh> descriptors;
  for (const uint32_t i : keypoints) {
    Fpfh around = Fpfh::Zero();
    index.ForEachWithin(cloud[i].point_m, radius_m, [&](uint32_t j, float distance_m2) {
      if (distance_m2 > 0) around += simple[j] / std::sqrt(distance_m2);
    });
    descriptors.push_back(Normalised(simple[i] + Normalised(around)));
  }
  return descriptors;
}

}  // namespace revisit::objects
