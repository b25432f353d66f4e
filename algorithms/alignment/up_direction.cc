#include "algorithms/alignment/up_direction.h"

#include <cmath>

namespace revisit {
namespace {

constexpr size_t kMostNormals = 4000;
constexpr size_t kMostCandidates = 150;
constexpr float kSameDirectionCosine = 0.99f;  // 8 degrees.
constexpr float kWidestTiltCosine = 0.45f;     // 63 degrees.

// The sum of the normals that lie along `axis`, each turned to face its way.
Eigen::Vector3f SumAlong(const std::vector<Eigen::Vector3f>& normals, const Eigen::Vector3f& axis) {
  Eigen::Vector3f sum = Eigen::Vector3f::Zero();
  for (const Eigen::Vector3f& normal : normals) {
    const float cosine = normal.dot(axis);
    if (std::abs(cosine) > kSameDirectionCosine) sum += std::copysign(1.0f, cosine) * normal;
  }
  return sum;
}

}  // namespace

Eigen::Vector3d UsualUp(SensorKind kind) {
  if (kind == SensorKind::kLidar || kind == SensorKind::kSurvey) return Eigen::Vector3d::UnitZ();
  return Eigen::Vector3d(0, -0.82, -0.57).normalized();  // Cameras look level or down.
}

Eigen::Vector3d EstimateUp(const std::vector<LocalPlane>& planes, const Eigen::Vector3d& rough_up) {
  const Eigen::Vector3f rough = rough_up.cast<float>();
  std::vector<Eigen::Vector3f> normals;
  for (size_t i = 0; i < planes.size(); i += 1 + planes.size() / kMostNormals) {
    const float cosine = planes[i].normal.dot(rough);
    if (planes[i].flatness > 0.7f && std::abs(cosine) > kWidestTiltCosine) {
      normals.push_back(std::copysign(1.0f, cosine) * planes[i].normal);
    }
  }
  Eigen::Vector3f up = rough;
  float best_score = 0;
  for (size_t i = 0; i < normals.size(); i += 1 + normals.size() / kMostCandidates) {
    const Eigen::Vector3f sum = SumAlong(normals, normals[i]);
    const Eigen::Vector3f axis = sum.normalized();
    const float custom = axis.z() > kSameDirectionCosine ? 2 : 1;  // Most frames have z up.
    const float score = std::sqrt(sum.norm()) * std::pow(axis.dot(rough), 2.0f) * custom;
    if (sum.norm() >= 10 && score > best_score) {
      best_score = score;
      up = axis;
    }
  }
  if (best_score == 0) return rough_up;
  for (int step = 0; step < 3; ++step) up = SumAlong(normals, up).normalized();
  return up.cast<double>().normalized();
}

std::vector<Eigen::Vector3f> MainDirections(const std::vector<LocalPlane>& planes) {
  constexpr size_t kAxes = 3;
  std::vector<Eigen::Vector3f> normals;
  for (size_t i = 0; i < planes.size(); i += 1 + planes.size() / kMostNormals) {
    if (planes[i].flatness > 0.7f) normals.push_back(planes[i].normal);
  }
  std::vector<Eigen::Vector3f> directions;
  while (directions.size() < 2 * kAxes && normals.size() >= 10) {
    Eigen::Vector3f best = Eigen::Vector3f::Zero();
    for (size_t i = 0; i < normals.size(); i += 1 + normals.size() / kMostCandidates) {
      const Eigen::Vector3f sum = SumAlong(normals, normals[i]);
      if (sum.norm() > best.norm()) best = sum;
    }
    const Eigen::Vector3f axis = SumAlong(normals, best.normalized()).normalized();
    directions.insert(directions.end(), {axis, -axis});
    std::erase_if(normals,
                  [&](const Eigen::Vector3f& normal) { return std::abs(normal.dot(axis)) > 0.9f; });
  }
  return directions;
}

}  // namespace revisit
